namespace EdgeController.Devices.MqttProfiles;

/// <summary>What a field of a payload can mean. A truth value is 1 or 0.</summary>
internal enum Quantity
{
    PowerW,
    ImportW,
    ExportW,

    /// <summary>1 or -1: the sign of a power that is sent without one.</summary>
    Direction,
    L1W,
    L2W,
    L3W,
    L1ExportW,
    L2ExportW,
    L3ExportW,
    L1A,
    L2A,
    L3A,
    Percent,
    On,
    PluggedIn,
    Online,
}

internal static class Quantities
{
    public static bool IsPower(this Quantity quantity) => quantity is <= Quantity.L3ExportW and not Quantity.Direction;

    public static bool IsTruth(this Quantity quantity) => quantity >= Quantity.On;

    /// <summary>Whether any home could have this value. The limits lie above the largest that a site file takes.</summary>
    public static bool IsPossible(this Quantity quantity, double value) => quantity switch
    {
        Quantity.Direction => value is 1 or -1,
        Quantity.Percent => value is >= 0 and <= 100,
        Quantity.L1A or Quantity.L2A or Quantity.L3A => Math.Abs(value) <= 1500,
        _ when quantity.IsTruth() => value is 0 or 1,
        _ => Math.Abs(value) <= 1_000_000,
    };
}
