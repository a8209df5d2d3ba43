using EdgeController.Control.Calendar;
using EdgeController.Control.Decisions;
using EdgeController.Control.Hardware;
using EdgeController.Control.Sites;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Guards;

/// <summary>One limit on what the home draws.</summary>
/// <param name="RoomW">What is left under it for cars, appliances and charging, if no battery discharges.</param>
/// <param name="SupportW">What discharging batteries can be counted on to add to that.</param>
/// <param name="Phase">The one phase that it concerns, from 1, or null for the sum.</param>
internal sealed record ImportLimit(Cause Cause, double RoomW, double SupportW, int? Phase = null)
{
    /// <summary>The share of a load's power that counts against this limit. A load of unknown phase counts on each.</summary>
    public double ShareOf(int phases, int? phase) =>
        Phase is null ? 1 : phases > 1 ? 1.0 / phases : phase is null || phase == Phase ? 1 : 0;
}

/// <summary>The main fuse, the import limit, the operator's dimming and the monthly peak, as they stand in one cycle.</summary>
internal static class ImportLimits
{
    /// <summary>A quarter hour that has started low may catch up at this multiple of the peak.</summary>
    private const double CatchUp = 1.5;

    public static List<ImportLimit> Of(Snapshot home, double plannedPeakKw)
    {
        // With no meter, all that can be assured is that our own loads fit.
        GridSettings grid = home.Site.Grid;
        double baseW = home.Balance.BaseNetW ?? 0;
        double measuredW = SupportW(home, hopeful: false);
        List<ImportLimit> limits = [];
        if (grid.MainFuseA * grid.VoltageV is { } fuseW)
        {
            limits.AddRange(Enumerable.Range(1, grid.Phases).Select(phase => Fuse(home, phase, fuseW, measuredW)));
        }

        if (grid.ImportLimitKw * 1000 is { } limitW)
        {
            limits.Add(new ImportLimit(Cause.ImportLimit, limitW - baseW, SupportW(home, hopeful: !HasFailed(home, limitW))));
        }

        // A signal that is lost counts as given. Own generation and the battery may be used on top of the allowance.
        if (grid.Dimming is { } dimming && home.Readings.Dimmed != false)
        {
            double otherW = baseW + home.Balance.AppliancesW.Where((_, i) => !home.Site.Appliances[i].Dimmable).Sum();
            double ownW = home.Balance.BaseNetW is null ? 0 : Math.Max(0, measuredW - otherW);
            limits.Add(new ImportLimit(Cause.Dimming, (dimming.LimitKw * 1000) + ownW, SupportW: 0));
        }

        double peakW = Math.Max(home.Peak.MonthKw, plannedPeakKw) * 1000;
        if (grid.PeakPricePerKw > 0 && peakW > 0 && home.Moment.CalendarTrusted && home.Balance.BaseNetW is not null)
        {
            double hoursLeft = (Slots.StartOf(home.Now) + Slots.Length - home.Now).TotalHours;
            double allowedW = Math.Min(((peakW * Slots.Hours) - (home.Peak.SlotImportKwh * 1000)) / hoursLeft, CatchUp * peakW);
            limits.Add(new ImportLimit(Cause.MonthlyPeak, Math.Max(0, allowedW) - baseW, SupportW(home, hopeful: true)));
        }

        return limits;
    }

    /// <summary>Whether a battery can be made to discharge, or does so by itself.</summary>
    public static bool CanHelp(Snapshot home, int battery) =>
        BlindGuard.MayCommand(home, battery) && !home.BatteryCan(battery, BatteryAbilities.Switched);

    private static ImportLimit Fuse(Snapshot home, int phase, double fuseW, double supportW)
    {
        Site site = home.Site;
        Balance balance = home.Balance;
        var limit = new ImportLimit(Cause.MainFuse, fuseW, supportW / site.Grid.Phases, phase);
        if (balance.BaseNetW is not { } baseNetW)
        {
            return limit;
        }

        if (balance.Grid.PhasesA.Length < site.Grid.Phases)
        {
            return limit with { RoomW = fuseW - (baseNetW / site.Grid.Phases) };
        }

        double oursW = site.Appliances.Select((load, i) => balance.AppliancesW[i] * limit.ShareOf(load.Phases, load.Phase)).Sum()
            + site.Vehicles.Select((car, i) => balance.VehiclesW[i] * limit.ShareOf(car.Phases, car.Phase)).Sum()
            - (balance.BatteriesW.Sum() / site.Grid.Phases);
        return limit with { RoomW = fuseW - (balance.Grid.PhasesA[phase - 1] * site.Grid.VoltageV) + oursW };
    }

    // Hopeful support is what the batteries could give; otherwise only what they are seen to give counts.
    private static double SupportW(Snapshot home, bool hopeful) => Enumerable.Range(0, home.Site.Batteries.Count)
        .Where(i => CanHelp(home, i))
        .Sum(i => Math.Min(BatteryGuard.AvailableW(home, i), hopeful ? double.PositiveInfinity : Math.Max(0, home.Balance.BatteriesW[i])));

    // The limit is broken although the batteries were free to help, so more help is not to be expected.
    private static bool HasFailed(Snapshot home, double limitW) => home.Balance.Grid.PowerW > limitW + 1 && !home.CycleIsLong
        && home.Last.Commands.Batteries.All(command => command.Mode is BatteryMode.Auto or BatteryMode.Discharge);
}
