using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace EdgeController.Control.Sites;

internal sealed record GridSettings
{
    [Range(0.5, 500), Description("The most that the home may draw.")]
    public double? ImportLimitKw { get; init; }

    [Range(0.0, 500), Description("The most that the home may feed in.")]
    public double? ExportLimitKw { get; init; }

    [Range(6.0, 700), Description("The main fuse, for each phase.")]
    public double? MainFuseA { get; init; }

    [Range(1, 3), Description("The phases of the connection.")]
    public int Phases { get; init; } = 3;

    [Range(100.0, 280), Description("The voltage between a phase and neutral.")]
    public double VoltageV { get; init; } = 230;

    [Range(0.0, 100_000), Description("What each kW of the month's highest quarter hour costs.")]
    public double PeakPricePerKw { get; init; }

    [Range(0.0, 500), Description("The peak that is billed in any case, and so is free to use.")]
    public double PeakFloorKw { get; init; }

    [Description("The grid operator's signal to dim controllable loads.")]
    public DimmingSettings? Dimming { get; init; }

    [Description("The meter at the grid connection.")]
    public DeviceSettings? Device { get; init; }

    /// <summary>The lower of the import limit and what the main fuse carries.</summary>
    public double MaxImportKw =>
        Math.Min(ImportLimitKw ?? double.PositiveInfinity, MainFuseA * Phases * VoltageV / 1000 ?? double.PositiveInfinity);
}

internal sealed record DimmingSettings
{
    [Range(0.0, 500), Description("What all dimmable loads together may draw from the grid while dimmed.")]
    public double LimitKw { get; init; } = 4.2;

    [Description("The contact or topic that is active while the operator dims.")]
    public required DeviceSettings Device { get; init; }
}
