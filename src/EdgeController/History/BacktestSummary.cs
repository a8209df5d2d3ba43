using System.Text.Json.Serialization;
using EdgeController.Control.Calendar;
using EdgeController.Forecasting.Forecasts;
using EdgeController.Simulation.Backtests;

namespace EdgeController.History;

/// <summary>Grid bills for a day, with no credit for energy that is left.</summary>
/// <param name="Alone">In a community: under the controller, but without trading.</param>
internal sealed record DailyCosts(
    double Controller,
    double SelfConsumption,
    double NoBattery,
    double PerfectForesight,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Alone)
{
    public static DailyCosts Of(IReadOnlyList<HomeResult> homes, double days)
    {
        double PerDay(Func<HomeResult, double> cost) => Math.Round(homes.Sum(cost) / days, 6);
        return new DailyCosts(
            PerDay(home => home.Cost),
            PerDay(home => home.Replay.SelfConsumptionBill.Total),
            PerDay(home => home.Replay.NoBatteryBill.Total),
            PerDay(home => home.PerfectForesight.Total),
            homes.All(home => home.Alone is not null) ? PerDay(home => home.Alone!.Bill.Total) : null);
    }

    /// <summary>From the least managed to the best, with their names.</summary>
    public IEnumerable<(string Name, double Cost)> Named() => new (string Name, double? Cost)[]
    {
        ("No battery", NoBattery), ("Self-consumption", SelfConsumption), ("Controller, alone", Alone),
        ("Controller", Controller),
        (Alone is null ? "Perfect foresight" : "Perfect foresight, alone", PerfectForesight),
    }.Where(one => one.Cost is not null).Select(one => (one.Name, one.Cost!.Value));
}

/// <param name="ForecastError">Its parts are null for a replay of less than a week.</param>
internal sealed record HomeSummary(string Name, DailyCosts CostPerDay, double DischargedKwhPerDay, ForecastError ForecastError);

/// <summary>What `backtest` prints. For several homes, the costs and the peaks are those of all together.</summary>
/// <param name="PeakImportKw">The highest net import of a step.</param>
internal sealed record BacktestSummary(
    DateTimeOffset From,
    DateTimeOffset To,
    double Days,
    string Currency,
    DailyCosts CostPerDay,
    double PeakImportKw,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? PeakImportAloneKw,
    IReadOnlyList<HomeSummary> Homes,
    IReadOnlyList<string> Notes)
{
    [JsonIgnore]
    public string Verdict => (CostPerDay.SelfConsumption - CostPerDay.Controller) switch
    {
        var saving when Math.Abs(saving * Days) < 0.005 => "The controller would have cost the same as self-consumption.",
        var saving => $"The controller would have {(saving > 0 ? "saved" : "lost")} {Math.Abs(saving * Days):0.00} {Currency} " +
            $"against self-consumption, or {Math.Abs(saving):0.000} a day.",
    };

    public static BacktestSummary Of(HomeResult[] homes, Period period, IReadOnlyList<string> notes)
    {
        LocalZone zone = homes[0].Home.Site.Timezone;
        double PeakKw(Func<HomeResult, HomeReplay> replay) => Math.Round(Math.Max(
            0, Enumerable.Range(0, period.Starts.Length).Max(step => homes.Sum(home => replay(home).Steps[step].GridKw))), 3);
        return new BacktestSummary(
            zone.ToLocal(period.From),
            zone.ToLocal(period.To),
            Math.Round(period.Days, 4),
            homes[0].Home.Site.Tariff.Currency.ToUpperInvariant(),
            DailyCosts.Of(homes, period.Days),
            PeakKw(home => home.Replay),
            homes.All(home => home.Alone is not null) ? PeakKw(home => home.Alone!) : null,
            [.. homes.Select(home => Summarise(home, period))],
            [.. notes, .. homes.Where(home => home.Replay.PutOffKwh >= 0.1).Select(home =>
                $"{home.Home.Name}: the controller put {home.Replay.PutOffKwh:0.#} kWh for cars and appliances off until " +
                "after the end. Its bill lacks them, so the saving is overstated by their price.")]);
    }

    public string ToText()
    {
        List<string> lines = [$"{From:yyyy-MM-dd HH:mm} to {To:yyyy-MM-dd HH:mm}: {Days:0.##} day{(Days == 1 ? "" : "s")}", "",
            $"{"Grid bill, " + Currency,-26}{"a day",10}{"in all",12}"];
        lines.AddRange(CostPerDay.Named().Select(one => $"{one.Name,-26}{one.Cost,10:0.0000}{one.Cost * Days,12:0.00}"));
        if (Homes.Count > 1)
        {
            lines.AddRange(["", $"{"Home, " + Currency + " a day",-26}{"alone",10}{"together",12}"]);
            lines.AddRange(
                Homes.Select(home => $"{home.Name,-26}{home.CostPerDay.Alone,10:0.0000}{home.CostPerDay.Controller,12:0.0000}"));
            lines.Add($"{"Highest import, kW",-26}{PeakImportAloneKw,10:0.0}{PeakImportKw,12:0.0}");
        }

        return string.Join('\n', [.. lines, "", Verdict, .. Notes]);
    }

    private static HomeSummary Summarise(HomeResult home, Period period)
    {
        double? Mean(Func<ForecastError, double?> part) =>
            home.Replay.WeeklyErrors.Average(part) is { } kw ? Math.Round(kw, 4) : null;
        return new HomeSummary(
            home.Home.Name,
            DailyCosts.Of([home], period.Days),
            Math.Round(home.Replay.Steps.Sum(step => Math.Max(0, step.BatteryKw)) * period.Step.TotalHours / period.Days, 3),
            new ForecastError(Mean(error => error.LoadKw), Mean(error => error.PvKw), Mean(error => error.WindKw)));
    }
}
