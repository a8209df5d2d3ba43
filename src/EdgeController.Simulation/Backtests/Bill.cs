using EdgeController.Control.Calendar;
using EdgeController.Forecasting.Tariffs;

namespace EdgeController.Simulation.Backtests;

/// <summary>
/// A grid bill, by local day: energy at the true prices, and each month's peak for the share of it that was replayed.
/// </summary>
internal sealed class Bill(ReplayedHome home, TimeSpan step)
{
    private readonly Tariff _tariff = home.Tariff;
    private readonly SortedDictionary<DateOnly, (double Cost, double Days)> _days = [];
    private readonly Dictionary<(int Year, int Month), double> _peaksKw = [];
    private (DateTimeOffset Start, double ImportKwh) _slot;

    public IReadOnlyDictionary<DateOnly, double> ByDay => _days.ToDictionary(day => day.Key, day =>
        day.Value.Cost + (PeakCost(day.Key) * day.Value.Days / DateTime.DaysInMonth(day.Key.Year, day.Key.Month)));

    public double Total => ByDay.Values.Sum();

    /// <summary>The prices of the step that begins at an instant.</summary>
    public (double Import, double Export) PricesAt(DateTimeOffset start) =>
        (_tariff.Import?.InSlot(Slots.StartOf(start))?.PerKwh ?? 0, _tariff.Export.InSlot(Slots.StartOf(start))?.PerKwh ?? 0);

    /// <param name="gridKw">Import is positive.</param>
    public void Add(DateTimeOffset start, double gridKw)
    {
        (double import, double export) = PricesAt(start);
        DateOnly date = home.Site.Timezone.DateOf(start);
        (double cost, double days) = _days.GetValueOrDefault(date);
        _days[date] = (cost + (gridKw * step.TotalHours * (gridKw > 0 ? import : export)), days + step.TotalDays);

        double importKwh = Math.Max(0, gridKw) * Math.Min(step.TotalHours, Slots.Hours);
        _slot = (Slots.StartOf(start), importKwh + (_slot.Start == Slots.StartOf(start) ? _slot.ImportKwh : 0));
        _peaksKw[(date.Year, date.Month)] = Math.Max(
            _peaksKw.GetValueOrDefault((date.Year, date.Month)), _slot.ImportKwh / Slots.Hours);
    }

    private double PeakCost(DateOnly date) =>
        home.Site.Grid.PeakPricePerKw * Math.Max(home.Site.Grid.PeakFloorKw, _peaksKw[(date.Year, date.Month)]);
}
