using System.Collections.Immutable;
using EdgeController.Control.Sites;
using EdgeController.Devices.MqttProfiles;

namespace EdgeController.Devices.MqttDevices;

/// <summary>Makes one signed power, and signed currents, of whatever a meter sends.</summary>
internal static class NetPower
{
    public static double? PowerW(this MqttValues values)
    {
        if (values.Has(Quantity.PowerW))
        {
            return values[Quantity.PowerW] * (values.Has(Quantity.Direction) ? values[Quantity.Direction] : 1);
        }

        return values.Has(Quantity.ImportW)
            ? Net(values, Quantity.ImportW, Quantity.ExportW)
            : Enumerable.Range(1, 2).Where(phase => values.Has(Quantity.L1W + phase))
                .Aggregate(PhaseW(values, 0), (sum, phase) => sum + PhaseW(values, phase));
    }

    /// <summary>The current in each phase, or none unless all are known. Meters send currents without a sign.</summary>
    public static ImmutableArray<double> PhasesA(this MqttValues values, GridSettings grid, double totalW)
    {
        double?[] currents = new double?[grid.Phases];
        for (int phase = 0; phase < currents.Length; phase++)
        {
            double? phaseW = PhaseW(values, phase);
            currents[phase] = values[Quantity.L1A + phase] is { } sizeA
                ? Math.CopySign(sizeA, phaseW ?? totalW)
                : phaseW / grid.VoltageV;
        }

        return currents.Contains(null) ? [] : [.. currents.Select(current => current!.Value)];
    }

    private static double? PhaseW(MqttValues values, int phase) => Net(values, Quantity.L1W + phase, Quantity.L1ExportW + phase);

    // Power flows one way at a time, and some meters do not repeat the side that stays at zero.
    private static double? Net(MqttValues values, Quantity import, Quantity export) => (values[import], values[export]) switch
    {
        (var only, _) when !values.Has(export) => only,
        ( > 0 and var inW, null) => inW,
        (null, > 0 and var outW) => -outW,
        var (inW, outW) => inW - outW,
    };
}
