using EdgeController.Control.Calendar;
using EdgeController.Forecasting.Series;
using EdgeController.Simulation.Backtests;

namespace EdgeController.History;

/// <summary>The mean powers for each replayed row of the history; of several homes, their sums by the first one's rows.</summary>
internal static class Trace
{
    public static void Write(string path, HomeResult[] homes, Period period)
    {
        TimeSeries Column(Func<ReplayStep, double> power) => TimeSeries.Of(period.Starts.Select((start, step) =>
            new Interval(start, start + period.Step, homes.Sum(home => power(home.Replay.Steps[step])))));
        TimeSeries[] columns = [Column(step => step.GridKw), Column(step => step.BatteryKw), Column(step => step.CurtailedKw)];
        LocalZone zone = homes[0].Home.Site.Timezone;

        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine("time,grid_kw,battery_kw,curtailed_kw");
        foreach (Interval row in homes[0].Home.History.LoadKw.Since(period.From).BegunBefore(period.To).Intervals)
        {
            double?[] powers = Array.ConvertAll(columns, column => column.Mean(row.Start, row.End));
            if (powers[0] is not null)
            {
                // Adding zero turns -0 into 0.
                string cells = string.Join(',', powers.Select(kw => $"{Math.Round(kw!.Value, 6) + 0.0:0.######}"));
                file.WriteLine($"{zone.ToLocal(row.Start):yyyy-MM-ddTHH:mm:sszzz},{cells}");
            }
        }
    }
}
