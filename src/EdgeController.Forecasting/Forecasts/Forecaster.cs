using System.Collections.Immutable;
using System.Runtime.InteropServices;
using EdgeController.Control.Calendar;
using EdgeController.Control.Outlooks;
using EdgeController.Control.Sites;
using EdgeController.Forecasting.Series;
using EdgeController.Forecasting.Tariffs;

namespace EdgeController.Forecasting.Forecasts;

/// <summary>The powers measured now. What is unknown, or curtailed, is null.</summary>
/// <param name="LoadKw">Without the appliances and cars that the controller switches.</param>
internal readonly record struct Present(double? LoadKw, double? PvKw, double? WindKw);

/// <summary>One site's prices and forecasts. It has no clock and does no I/O, and it is for one thread at a time.</summary>
internal sealed class Forecaster(Site site)
{
    /// <summary>It learns from this many of the newest days that have measurements, however old those are.</summary>
    public const int DaysWanted = Diary.DaysKept;

    private readonly PowerForecast? _load = FirstGuesses.Load(), _pv = FirstGuesses.Pv(site), _wind = FirstGuesses.Wind(site);
    private readonly ErrorRecord _loadError = new(), _pvError = new(), _windError = new();
    private (Published Published, Tariff Tariff)? _priced;

    public ForecastError Error => new(_loadError.MeanKw, _pvError.MeanKw, _windError.MeanKw);

    /// <summary>Takes in a finished slot, in any order. A slot that comes again replaces itself.</summary>
    public void Learn(HistorySlot slot)
    {
        var moment = LocalSlot.Of(slot.Start, site.Timezone);
        Learn(_load, _loadError, moment, slot.LoadKw);
        Learn(_pv, _pvError, moment, slot.Curtailed ? null : slot.PvKw);
        Learn(_wind, _windError, moment, slot.Curtailed ? null : slot.WindKw);
    }

    /// <param name="start">The start of the present slot.</param>
    public Outlook Look(DateTimeOffset start, int slots, Published published, Present present = default)
    {
        if (_priced is not { } priced || !ReferenceEquals(priced.Published, published))
        {
            _priced = priced = (published, new Tariff(site, published));
        }

        LocalSlot[] moments = [.. Enumerable.Range(0, slots).Select(slot => LocalSlot.Of(start + (slot * Slots.Length), site.Timezone))];
        return new Outlook
        {
            Start = start,
            SlotLength = Slots.Length,
            Prices = priced.Tariff.Look(start, slots),
            LoadKw = Look(_load, _loadError, moments, TimeSeries.Empty, present.LoadKw),
            PvKw = Look(_pv, _pvError, moments, published.PvKw, present.PvKw),
            WindKw = Look(_wind, _windError, moments, published.WindKw, present.WindKw),
        };
    }

    private static void Learn(PowerForecast? forecast, ErrorRecord errors, LocalSlot moment, double? powerKw)
    {
        forecast?.Learn(moment, powerKw);
        errors.Score(moment.Start, powerKw);
    }

    private static ImmutableArray<double> Look(
        PowerForecast? forecast, ErrorRecord errors, LocalSlot[] moments, TimeSeries weatherKw, double? presentKw)
    {
        double[] powersKw = forecast?.Look(moments, weatherKw, presentKw) ?? new double[moments.Length];
        if (forecast is not null)
        {
            errors.Note(moments, powersKw);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(powersKw);
    }
}
