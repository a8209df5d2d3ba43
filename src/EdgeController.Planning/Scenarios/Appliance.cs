namespace EdgeController.Planning.Scenarios;

/// <summary>A load that runs for a number of slots, from <see cref="Earliest"/> on and before <see cref="Deadline"/>.</summary>
public sealed record Appliance
{
    public required string Name { get; init; }

    public required double PowerKw { get; init; }

    public required int Slots { get; init; }

    public required int Earliest { get; init; }

    public required int Deadline { get; init; }

    public bool Interruptible { get; init; }

    /// <summary>The cost of each hour that its end lies after its earliest possible end.</summary>
    public double DelayCostPerHour { get; init; }
}
