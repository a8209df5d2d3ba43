using System.Collections.Immutable;

namespace EdgeController.Planning.Scenarios;

/// <summary>What a solver is given: one home, alone or facing its neighbours' market.</summary>
internal sealed record HomeProblem(Home Home, double SlotHours, Market? Market = null);

/// <summary>What the neighbours offer one home in each slot, beside the grid. A quantity may be infinite.</summary>
/// <param name="BuyPrice">What the home pays for a shared kWh, the sharing fee included.</param>
internal sealed record Market(
    ImmutableArray<double> BuyPrice,
    ImmutableArray<double> SellPrice,
    ImmutableArray<double> MaxBuyKw,
    ImmutableArray<double> MaxSellKw);
