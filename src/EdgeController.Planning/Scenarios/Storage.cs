using System.Collections.Immutable;

namespace EdgeController.Planning.Scenarios;

/// <summary>A home battery, a car (it has trips) or an on/off charger (its least charging power is its greatest).</summary>
public sealed record Storage
{
    public required string Name { get; init; }

    public required double CapacityKwh { get; init; }

    public required double InitialKwh { get; init; }

    public required double ChargeKw { get; init; }

    public double MinKwh { get; init; }

    public double FinalMinKwh { get; init; }

    public double FinalValuePerKwh { get; init; }

    public double MinChargeKw { get; init; }

    public double DischargeKw { get; init; }

    public double SelfDischargePerHour { get; init; }

    /// <summary>The cost of each kWh discharged.</summary>
    public double WearPerKwh { get; init; }

    public double ChargeEfficiency { get; init; } = 1;

    public double DischargeEfficiency { get; init; } = 1;

    public bool MayChargeFromGrid { get; init; } = true;

    public bool MayExport { get; init; } = true;

    /// <summary>Whether it may charge and discharge in the same slot.</summary>
    public bool SeparateCharger { get; init; }

    public ImmutableArray<Trip> Trips { get; init; } = [];
}

/// <summary>An absence from slot <paramref name="Leave"/> up to, but not including, slot <paramref name="Back"/>.</summary>
public sealed record Trip(int Leave, int Back, double UsesKwh, double NeedsKwh = 0);
