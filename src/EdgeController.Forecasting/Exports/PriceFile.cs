using EdgeController.Control.Sites;
using EdgeController.Forecasting.Series;
using EdgeController.Forecasting.Tables;

namespace EdgeController.Forecasting.Exports;

internal static class PriceFile
{
    /// <summary>The prices of a tariff whose source is a file, for each kWh and before fees.</summary>
    public static TimeSeries Read(PriceSettings price, Site site) =>
        new Export(price.Path!, new ReadingOptions(site.Timezone)
        {
            Columns = price.Column is { } column ? [column] : [],
            Currency = site.Tariff.Currency,
        }).Read(Quantity.Price).Series;
}
