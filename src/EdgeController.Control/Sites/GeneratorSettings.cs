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

    [Description("The inverter.")]
    public DeviceSettings? Device { get; init; }
}
