using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using EdgeController.Control.Calendar;
using EdgeController.Files.Yaml;

namespace EdgeController.Control.Sites;

internal sealed record TariffSettings
{
    [Description("The three-letter code of the currency that all prices are in.")]
    public string Currency { get; init; } = "EUR";

    [Description("The price of a kWh from the grid.")]
    public PriceSettings? Import { get; init; }

    [Description("What a kWh fed into the grid earns. Left out, nothing.")]
    public PriceSettings? Export { get; init; }
}

internal enum PriceSource
{
    Fixed,
    Schedule,
    File,
}

internal sealed record PriceSettings
{
    [Description("Where the price comes from.")]
    public required PriceSource Source { get; init; }

    [Description("The price of a kWh: for fixed, always; for schedule, outside the bands.")]
    public double? Price { get; init; }

    [Description("For schedule: times with another price.")]
    public IReadOnlyList<PriceBand> Bands { get; init; } = [];

    [FilePath, Description("For file: a table of times and prices.")]
    public string? Path { get; init; }

    [Description("Fees for each kWh, added before VAT.")]
    public double Add { get; init; }

    [Range(0.0, 100), Description("VAT on the price and the fees.")]
    public double VatPercent { get; init; }
}

internal sealed record PriceBand
{
    [Description("The local times, such as \"22:00-06:00\".")]
    public required DailyWindow Between { get; init; }

    [Description("The price of a kWh.")]
    public required double Price { get; init; }
}
