using System.Collections.Immutable;

namespace EdgeController.Planning.Plans;

/// <summary>The answer to a scenario, with its homes in the scenario's order.</summary>
public sealed record Plan(string Solver, ImmutableArray<double> SharingPrice, ImmutableArray<HomePlan> Homes)
{
    public double TotalCost => Homes.Sum(home => home.Cost);

    /// <summary>The MILP's proof that no plan costs less, if it ran and every wish can be met.</summary>
    public double? LowerBound { get; init; }
}
