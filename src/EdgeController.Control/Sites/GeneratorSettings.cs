using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace EdgeController.Control.Sites;

internal enum GeneratorKind
{
    Pv,
    Wind,
}

internal sealed record GeneratorSettings
{
    [Description("A name of your choice.")]
    public required string Name { get; init; }

    [Description("Sun or wind.")]
    public required GeneratorKind Kind { get; init; }

    [Range(0.05, 500), Description("The rated power.")]
    public required double PeakKw { get; init; }

    [Range(0.0, 90), Description("PV: the slope of the panels; 0 is flat.")]
    public double TiltDegrees { get; init; } = 30;

    [Range(0.0, 360), Description("PV: where the panels face by the compass; 90 is east, 180 south. Left out, the equator.")]
    public double? AzimuthDegrees { get; init; }

    [Range(0.05, 500), Description("PV: the most that the inverter delivers, if that is less than the panels' rated power.")]
    public double? InverterKw { get; init; }

    [Range(2.0, 200), Description("Wind: the height of the hub above the ground.")]
    public double HubHeightM { get; init; } = 12;

    [Range(0.0, 500)]
    [Description("Wind: kW by wind speed in m/s, as in { 3: 0, 7: 1.2, 11: 5, 25: 5 }. Left out, a small turbine's usual curve.")]
    public IReadOnlyDictionary<double, double>? PowerCurveKw { get; init; }

    [Description("The inverter.")]
    public DeviceSettings? Device { get; init; }
}
