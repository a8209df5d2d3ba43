namespace EdgeController.Planning.Trading;

internal enum Pricing
{
    /// <summary>The prices that share the gain most evenly.</summary>
    EvenGain,

    /// <summary>See <see cref="Trading.SupplyDemandRatio"/>.</summary>
    SupplyDemandRatio,
}

/// <summary>What a community has agreed on, and how hard it searches.</summary>
/// <param name="Fee">What a buyer pays for each shared kWh, on top of the sharing price.</param>
internal sealed record TradeRules(double SlotHours, double Fee)
{
    public Pricing Pricing { get; init; }

    /// <summary>Whether meter readings alone must be able to settle the deal: shares pro rata, and no side payments.</summary>
    public bool SettledByMeter { get; init; }

    /// <summary>How often all homes answer one set of prices.</summary>
    public int PriceRounds { get; init; } = 30;

    /// <summary>How often, in all, a single home re-plans against what the others leave over.</summary>
    public int Turns { get; init; } = 100;

    /// <summary>How often those rounds and turns are gone through, each time with the offers of the last.</summary>
    public int Passes { get; init; } = 1;
}
