using System.Collections.Immutable;
using EdgeController.Control.Books;
using EdgeController.Control.Hardware;
using EdgeController.Control.Runs;
using EdgeController.Control.Sites;
using EdgeController.Control.Vehicles;

namespace EdgeController.Control.Snapshots;

/// <summary>Makes each snapshot from the one before and the new readings.</summary>
internal static class Observer
{
    /// <summary>How long the meter may take to show a load that was just switched.</summary>
    private static readonly TimeSpan MeterLag = TimeSpan.FromSeconds(5);

    /// <summary>The first snapshot after a start.</summary>
    public static Snapshot Resume(Site site, HomeState stored, TimeSpan cycleLength, Moment moment, Readings readings, Abilities abilities)
    {
        ImmutableArray<ApplianceProgress> appliances = [.. site.Appliances.Select(load => Resume(load, site, stored, moment))];
        SwitchingRecord atRest = SwitchingRecord.AtRest(site);
        return new Snapshot
        {
            Site = site,
            Abilities = abilities,
            Moment = moment,
            CycleLength = cycleLength,
            Readings = readings,
            Balance = Balance.Of(site, readings, atRest.Commands, atRest.Commands.AppliancesOn),

            // The start has opened every relay, so one that was closed not long ago begins its off time now.
            Last = atRest with
            {
                Appliances = [.. site.Appliances.Select((load, i) =>
                    moment.Now - appliances[i].LastOn < load.MinOff + HomeState.SaveInterval ? moment.Uptime : (TimeSpan?)null)],
            },
            Overrides = stored.Overrides,
            Appliances = appliances,
            Vehicles = [.. site.Vehicles.Select(car => stored.Vehicles.GetValueOrDefault(car.Name) ?? new VehicleState(false, 0))],
            Peak = new PeakState(site.Grid.PeakFloorKw, 0),
        };
    }

    public static Snapshot Next(Snapshot before, TimeSpan elapsed, Moment moment, Readings readings, Abilities abilities)
    {
        Site site = before.Site;
        ImmutableArray<ApplianceProgress> appliances =
            [.. site.Appliances.Select((_, i) => NextAppliance(before, i, elapsed, moment, readings.Appliances[i]))];

        // Until the meter has caught up with a switch, subtracting the new load from its old value would misjudge the rest.
        bool meterLags = readings.Grid.PowerW is not null && readings.Grid.PowerW == before.Readings.Grid.PowerW
            && elapsed > TimeSpan.Zero && before.Last.AnySwitchedSince(moment.Uptime - MeterLag);
        return before with
        {
            Abilities = abilities,
            Moment = moment,
            Readings = readings,
            Balance = meterLags ? before.Balance : Balance.Of(site, readings, before.Last.Commands, [.. appliances.Select(a => a.IsOn)]),
            Overrides = moment.CalendarTrusted ? before.Overrides.WithoutExpired(moment.Now) : before.Overrides,
            Appliances = appliances,
            Vehicles = [.. site.Vehicles.Select((_, i) => NextVehicle(before, i, elapsed, moment, readings.Vehicles[i]))],
        };
    }

    /// <summary>Keeps the time that is left of everything that the owner asked for.</summary>
    public static Snapshot AfterJump(Snapshot before, TimeSpan jump) => before with
    {
        Overrides = before.Overrides.Shifted(jump),
        Appliances = [.. before.Appliances.Select(progress => progress.Request is { } request
            ? progress with { Request = request with { Deadline = request.Deadline + jump } }
            : progress)],
        Vehicles = [.. before.Vehicles.Select(car => car.Request is { } request
            ? car with { Request = request with { By = request.By + jump } }
            : car)],
    };

    // An appliance that was on at the last save may have run until the next one was due. Counting that time as done
    // can shorten a run by a minute, but never repeats any of it.
    private static ApplianceProgress Resume(ApplianceSettings load, Site site, HomeState stored, Moment moment)
    {
        ApplianceProgress progress = stored.Appliances.GetValueOrDefault(load.Name) ?? new ApplianceProgress();
        if (progress.IsOn && stored.Time is { } saved)
        {
            TimeSpan since = moment.Now - saved;
            TimeSpan unsaved = since >= TimeSpan.Zero && since < HomeState.SaveInterval ? since : HomeState.SaveInterval;
            progress = progress.AfterRunning(unsaved, load, site.Timezone, saved, calendarTrusted: true);
        }

        return progress with { IsOn = false };
    }

    private static ApplianceProgress NextAppliance(Snapshot before, int index, TimeSpan elapsed, Moment moment, ApplianceReading reading)
    {
        ApplianceSettings load = before.Site.Appliances[index];
        ApplianceProgress progress = before.Appliances[index];

        // A switch that has gone silent stays as it was, but is not taken to have obeyed a command to close.
        bool isOn = reading.On ?? (progress.IsOn && before.Last.Commands.AppliancesOn[index]);
        if (isOn && elapsed > TimeSpan.Zero)
        {
            progress = progress.AfterRunning(elapsed, load, before.Site.Timezone, moment.Now - elapsed, moment.CalendarTrusted);
        }

        if (reading.ButtonPresses > before.Readings.Appliances[index].ButtonPresses && progress.Request is null && !isOn)
        {
            progress = progress with { Request = new RunRequest(moment.Now + load.FinishWithin, AtOnce: false) };
        }

        return (moment.CalendarTrusted ? progress.WithoutExpired(load, moment.Now) : progress) with { IsOn = isOn };
    }

    private static VehicleState NextVehicle(Snapshot before, int index, TimeSpan elapsed, Moment moment, VehicleReading reading)
    {
        VehicleSettings car = before.Site.Vehicles[index];
        VehicleState state = before.Vehicles[index];
        double offeredW = before.Last.Commands.VehiclesW[index];

        // A relay cannot tell whether a car is there, or what it draws. A wallbox can, so its silence changes nothing.
        bool isRelay = !before.ChargerCan(index, ChargerAbilities.Modulate);
        bool isHome = reading.PluggedIn ?? (isRelay && moment.CalendarTrusted
            ? Timetable.UnderWay(car, before.Site.Timezone, moment.Now) is null
            : state.IsHome);
        state = state.After(elapsed, car, reading, isHome, offeredW, reading.PowerW ?? (isRelay ? offeredW : 0));
        return moment.CalendarTrusted && state.Request?.By <= moment.Now ? state with { Request = null } : state;
    }
}
