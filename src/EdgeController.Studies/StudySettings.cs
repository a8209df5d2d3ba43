using EdgeController.Studies.EnergySharing;

namespace EdgeController.Studies;

internal sealed record StudySettings
{
    /// <summary>How often each method that draws random numbers is run. The others run once.</summary>
    public int Runs { get; init; } = 5;

    public int Seed { get; init; } = 1;

    /// <summary>The budget of each search; null for the study's own.</summary>
    public int? Evaluations { get; init; }

    public int Houses { get; init; } = 5;

    public int RenewablesPercent { get; init; } = 100;

    public Adjustment Adjustment { get; init; } = Adjustment.Both;

    /// <summary>The number of random ECO-Trade instances.</summary>
    public int Instances { get; init; } = 10;
}
