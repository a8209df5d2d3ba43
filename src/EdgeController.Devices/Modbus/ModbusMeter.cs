using EdgeController.Control.Hardware;
using EdgeController.Control.Sites;
using EdgeController.Devices.ModbusProfiles;

namespace EdgeController.Devices.Modbus;

internal sealed class ModbusMeter(RoleParts parts, GridSettings grid, bool invert)
    : DeviceRole(ModbusRole.Meter, parts), IGridMeter
{
    // The largest connection that a site file can describe. An import limit is a wish, and says nothing of what can flow.
    private const double MostW = 500_000;

    public bool IsInverted => invert;

    public GridReading Read()
    {
        int sign = invert ? -1 : 1;
        double?[] phasesA = [.. Quantities.Phases.Take(grid.Phases).Select(Fresh)];
        return Fresh(Quantity.GridW) is { } powerW
            ? new GridReading(
                (sign * powerW) + 0.0, phasesA.Contains(null) ? [] : [.. phasesA.Select(currentA => sign * currentA!.Value)])
            : GridReading.Unknown;
    }

    public override bool IsPlausible(Quantity quantity, double value)
    {
        double mostW = Math.Min(MostW, 5 * grid.MainFuseA * grid.Phases * grid.VoltageV ?? MostW);
        return Math.Abs(value) <= (quantity == Quantity.GridW ? mostW : mostW / grid.VoltageV);
    }
}
