namespace EdgeController.Devices.ModbusProfiles;

internal enum ModbusRole
{
    Meter,
    Generator,
    Battery,
    Switch,
}

/// <summary>What a profile can read, with the signs of the status: import and discharge are positive.</summary>
internal enum Quantity
{
    /// <summary>What sun or wind produce, without any battery.</summary>
    GenerationW,
    BatteryW,
    BatteryPercent,
    Phase1A,
    Phase2A,
    Phase3A,
    GridW,
    On,

    // Only shown while commissioning. The controller integrates power, because counters drop to 0 and start again.
    ProducedKwh,
    DcW,
}

internal static class Quantities
{
    public static IReadOnlyList<Quantity> Phases { get; } = [Quantity.Phase1A, Quantity.Phase2A, Quantity.Phase3A];

    /// <summary>What a device in this role reports. It cannot do without the first.</summary>
    public static IReadOnlyList<Quantity> Of(ModbusRole role) => role switch
    {
        ModbusRole.Meter => [Quantity.GridW, .. Phases],
        ModbusRole.Generator => [Quantity.GenerationW],
        ModbusRole.Battery => [Quantity.BatteryPercent, Quantity.BatteryW],
        _ => [Quantity.On],
    };

    public static string Describe(this Quantity quantity) => quantity switch
    {
        Quantity.GenerationW => "production",
        Quantity.BatteryW => "battery power",
        Quantity.BatteryPercent => "battery level",
        Quantity.GridW => "grid power",
        Quantity.On => "switch state",
        Quantity.ProducedKwh => "lifetime yield",
        Quantity.DcW => "DC inputs",
        _ => $"phase {quantity - Quantity.Phase1A + 1} current",
    };

    public static string Format(this Quantity quantity, double value) => quantity switch
    {
        Quantity.BatteryPercent => $"{value:0.#} %",
        Quantity.On => value == 0 ? "off" : "on",
        Quantity.ProducedKwh => $"{value:0.##} kWh",
        Quantity.Phase1A or Quantity.Phase2A or Quantity.Phase3A => $"{value:0.#} A",
        _ => Math.Abs(value) < 1e9 ? $"{value:0} W" : $"{value:g3} W",
    };
}
