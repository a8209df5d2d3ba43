using System.ComponentModel;

namespace EdgeController.Control.Sites;

internal enum GpioDriverKind
{
    Auto,
    Simulated,
}

internal sealed record GpioSettings
{
    [Description("Auto picks the driver for the board; simulated touches no pin.")]
    public GpioDriverKind Driver { get; init; }
}
