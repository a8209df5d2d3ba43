using EdgeController.Control.Sites;
using EdgeController.Files.Yaml;
using EdgeController.Forecasting.Series;

namespace EdgeController.Forecasting.Tests;

internal static class Given
{
    /// <summary>A site in Berlin, read as the product reads it.</summary>
    public static Site Site(string yaml = "", string folder = "", string zone = "Europe/Berlin") =>
        YamlFile.Parse<Site>($"name: home\ntimezone: {zone}\n{yaml}", Path.Combine(folder, "site.yaml"), ForecastingRules.Check);

    public static DateTimeOffset At(string time) => DateTimeOffset.Parse(time).ToUniversalTime();

    public static TimeSeries Stepped(string start, int minutes, params double[] values) => TimeSeries.Of(values.Select(
        (value, index) =>
            new Interval(At(start).AddMinutes(index * minutes), At(start).AddMinutes((index + 1) * minutes), value)));

    public static double[] Values(this TimeSeries series) => [.. series.Intervals.Select(one => Math.Round(one.Value, 6))];

    public static double[] Minutes(this TimeSeries series) =>
        [.. series.Intervals.Select(one => (one.End - one.Start).TotalMinutes)];
}
