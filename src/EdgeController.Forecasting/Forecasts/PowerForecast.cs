using EdgeController.Control.Calendar;
using EdgeController.Forecasting.Series;

namespace EdgeController.Forecasting.Forecasts;

/// <summary>Forecasts one power: its usual pattern or the weather's, corrected by the error of the last hour and day.</summary>
/// <param name="reference">The first guess where no weather forecast reaches.</param>
internal sealed class PowerForecast(Habits habits, Reference reference, Pattern.Prior prior, double mostKw)
{
    private const double RecentHours = 0.5;

    // A weather forecast knows of the change from one day to the next, so less of its last day's error carries on.
    private const double DayErrorWithWeather = 0.3;

    private readonly Diary _diary = new(habits.FollowsClock);
    private readonly double[] _hourFade = Fade(habits.HourError), _dayFade = Fade(habits.DayError);
    private Fit? _fit;

    public void Learn(LocalSlot moment, double? powerKw)
    {
        if (powerKw is { } measured && double.IsFinite(measured))
        {
            _diary.Write(moment, Math.Clamp(measured, 0, mostKw));
            _fit = moment.Date < _fit?.Today ? null : _fit;
        }
    }

    /// <param name="presentKw">What is measured now. It stands for the first slot.</param>
    public double[] Look(LocalSlot[] moments, TimeSeries weatherKw, double? presentKw)
    {
        Fit fit = FitFor(moments[0].Date, weatherKw);
        presentKw = presentKw is { } present && double.IsFinite(present) ? Math.Clamp(present, 0, mostKw) : null;
        (double hourError, double dayError) = RecentErrors(fit, moments[0], presentKw);
        dayError *= fit.ByWeather?.ExpectedKw(moments[0]) is null ? 1 : DayErrorWithWeather;

        double[] forecast = new double[moments.Length];
        for (int slot = 0; slot < moments.Length; slot++)
        {
            int ahead = Math.Min(slot, _hourFade.Length - 1);
            double expected = fit.ExpectedKw(moments[slot]);
            double error = double.Lerp(dayError * _dayFade[ahead], hourError, _hourFade[ahead]);
            forecast[slot] = Math.Clamp(expected + (error * Scale(expected)), 0, mostKw);
        }

        forecast[0] = presentKw ?? forecast[0];
        return forecast;
    }

    private static double[] Fade(Persistence persistence) =>
        [.. Enumerable.Range(0, 3 * LocalSlot.Quarters).Select(slot => persistence.Share * Math.Exp(-slot * Slots.Hours / persistence.Hours))];

    private double Scale(double expectedKw) => habits.ErrsInProportion ? expectedKw : prior.TypicalKw;

    // Each is a share of the scale. The sums start above zero, so that a few dim slots at dawn say little.
    private (double Hour, double Day) RecentErrors(Fit fit, LocalSlot now, double? presentKw)
    {
        double hourSum = 0, hourScale = 0.3 * prior.TypicalKw, daySum = 0, dayScale = 4 * prior.TypicalKw;
        IEnumerable<Diary.Entry> recent = _diary.DayBefore(now);
        foreach ((LocalSlot when, double powerKw) in presentKw is { } present ? recent.Append(new(now, present)) : recent)
        {
            double expected = fit.ExpectedKw(when), weight = Math.Exp((when.Start - now.Start).TotalHours / RecentHours);
            (hourSum, hourScale) = (hourSum + (weight * (powerKw - expected)), hourScale + (weight * Scale(expected)));
            (daySum, dayScale) = (daySum + powerKw - expected, dayScale + Scale(expected));
        }

        // Where the last hour says nothing, as of the sun at night, the last day speaks for it.
        double day = daySum / dayScale;
        return ((hourSum + (0.3 * prior.TypicalKw * day * habits.DayError.Share)) / hourScale, day);
    }

    private Fit FitFor(DateOnly today, TimeSeries weatherKw)
    {
        if (_fit is null || _fit.Today != today || _fit.WeatherKw != weatherKw)
        {
            Pattern? byWeather = weatherKw.IsEmpty ? null : new Pattern(
                _diary, habits with { SmoothingQuarters = Math.Max(4, habits.SmoothingQuarters) }, today,
                moment => weatherKw.Mean(moment.Start, moment.Start + Slots.Length), prior with { Factor = _ => 1, Days = 2 });
            _fit = new Fit(today, weatherKw, new Pattern(_diary, habits, today, reference, prior), byWeather);
        }

        return _fit;
    }

    private sealed record Fit(DateOnly Today, TimeSeries WeatherKw, Pattern Usual, Pattern? ByWeather)
    {
        public double ExpectedKw(LocalSlot moment) => ByWeather?.ExpectedKw(moment) ?? Usual.ExpectedKw(moment) ?? 0;
    }
}
