using EdgeController.Planning.Plans;

namespace EdgeController.Planning.Milp;

internal sealed record MilpOptions(TimeSpan TimeLimit)
{
    /// <summary>The solve ends when the plan is within this share of the gross bill of the bound.</summary>
    public double Gap { get; init; } = 2e-5;

    /// <summary>The solve also ends when the plan is within this share of its own cost of the bound.</summary>
    public double RelativeGap { get; init; }

    /// <summary>For each home, a valid plan to start from.</summary>
    public IReadOnlyList<HomePlan> Incumbents { get; init; } = [];
}
