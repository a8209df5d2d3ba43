using System.Collections.Immutable;

namespace EdgeController.Planning.Scenarios;

/// <summary>A home behind one meter. Each series has a value for every slot; powers are slot means on the AC side.</summary>
public sealed record Home
{
    public required string Name { get; init; }

    /// <summary>Consumption that the plan cannot move.</summary>
    public required ImmutableArray<double> LoadKw { get; init; }

    public required ImmutableArray<double> PvKw { get; init; }

    public required ImmutableArray<double> WindKw { get; init; }

    public required ImmutableArray<double> ImportPrice { get; init; }

    public required ImmutableArray<double> ExportPrice { get; init; }

    public bool CanCurtail { get; init; } = true;

    public GridConnection Grid { get; init; } = new();

    public ImmutableArray<Storage> Storages { get; init; } = [];

    public ImmutableArray<Appliance> Appliances { get; init; } = [];

    public int Slots => LoadKw.Length;
}

/// <summary>The limits at the meter, and the price of raising the billing period's highest inflow.</summary>
public sealed record GridConnection
{
    public double ImportLimitKw { get; init; } = double.PositiveInfinity;

    public double ExportLimitKw { get; init; } = double.PositiveInfinity;

    public double PeakPricePerKw { get; init; }

    public double PeakSoFarKw { get; init; }
}
