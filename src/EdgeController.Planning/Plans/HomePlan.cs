using System.Collections.Immutable;

namespace EdgeController.Planning.Plans;

/// <summary>What one home does in each slot, and what that costs.</summary>
public sealed record HomePlan
{
    public required string Name { get; init; }

    public required double Cost { get; init; }

    public required double CostAlone { get; init; }

    public double SidePayment { get; init; }

    public required ImmutableArray<double> ImportKw { get; init; }

    public required ImmutableArray<double> ExportKw { get; init; }

    /// <summary>Positive when bought from neighbours, negative when sold to them.</summary>
    public required ImmutableArray<double> SharedKw { get; init; }

    public required ImmutableArray<double> CurtailedKw { get; init; }

    public required IReadOnlyDictionary<string, StoragePlan> Storages { get; init; }

    /// <summary>For each appliance, the slots in which it runs, in ascending order.</summary>
    public required IReadOnlyDictionary<string, ImmutableArray<int>> Appliances { get; init; }

    /// <summary>A sentence for each wish that the plan cannot meet.</summary>
    public ImmutableArray<string> Shortfalls { get; init; } = [];
}

public sealed record StoragePlan(ImmutableArray<double> ChargeKw, ImmutableArray<double> DischargeKw);
