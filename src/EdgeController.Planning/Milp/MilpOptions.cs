using EdgeController.Planning.Plans;

namespace EdgeController.Planning.Milp;

internal sealed record MilpOptions(TimeSpan TimeLimit)
{
    /// <summary>The solve ends when the plan is within this share of the gross bill of the bound.</summary>
    public double Gap { get; init; } = 2e-5;

    /// <summary>The solve also ends when the plan is within this share of its own cost of the bound.</summary>
    public double RelativeGap { get; init; }
}

/// <param name="Homes">Valid plans in the order of the homes, or null if none were found in time.</param>
/// <param name="Bound">No plan that meets the same wishes costs less. Null if that is not known.</param>
internal sealed record MilpResult(IReadOnlyList<HomePlan>? Homes, double? Bound);
