using EdgeController.Planning.Plans;

namespace EdgeController.Planning.Search;

internal sealed record SearchOptions
{
    public int Seed { get; init; }

    /// <summary>
    /// The plan in use, aligned to this problem's slots. It may be invalid or name other devices.
    /// Its choices stand unless others save <see cref="CheckedPlan.WorthSwitching"/> of the gross bill.
    /// </summary>
    public HomePlan? Previous { get; init; }

    /// <summary>Scales the budget, which counts steps and not time. A tenth is enough to bring a warm start up to date.</summary>
    public double Effort { get; init; } = 1;
}
