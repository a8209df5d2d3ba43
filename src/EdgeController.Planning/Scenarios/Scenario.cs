using System.Collections.Immutable;

namespace EdgeController.Planning.Scenarios;

/// <summary>One or more homes to plan over the same slots.</summary>
/// <param name="SharingFee">What a buyer pays for each kWh from a neighbour, on top of the sharing price.</param>
public sealed record Scenario(DateTimeOffset Start, int SlotMinutes, ImmutableArray<Home> Homes, double SharingFee = 0)
{
    public int Slots => Homes[0].Slots;

    public double SlotHours => SlotMinutes / 60.0;
}
