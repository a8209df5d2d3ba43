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
    /// <summary>A plug that hears nothing from us switches itself off after this long.</summary>
    private static readonly TimeSpan PlugTimer = TimeSpan.FromMinutes(5);

    /// <summary>The first snapshot after a start.</summary>
    public static Snapshot Resume(
        Site site, HomeState stored, TimeSpan cycleLength, Moment moment, Readings readings, Abilities abilities)
    {
        ImmutableArray<ApplianceProgress> appliances = [.. site.Appliances.Select(load => Resume(load, site, stored, moment))];
        SwitchingRecord atRest = SwitchingRecord.AtRest(site);
        Draw[] draws = Draw.AllOf(site, readings, atRest.Commands, atRest.Commands.AppliancesOn);

        // How long the service was down is not known for sure, since the calendar may have moved.
        TimeSpan? OpenedNow(DateTimeOffset? lastClosed, TimeSpan minOff) =>
            stored.Time - lastClosed < minOff + HomeState.SaveInterval ? moment.Uptime : null;

        return new Snapshot
        {
            Site = site,
            Abilities = abilities,
            Moment = moment,
            CycleLength = cycleLength,
            Readings = readings,
            Balance = new Balance(site, readings, draws, moment.Uptime, before: null),

            // The start has opened every relay, so one that may have been closed not long ago begins its off time now.
            Last = atRest with
            {
                Appliances = [.. site.Appliances.Select((load, i) => OpenedNow(appliances[i].LastOn, load.MinOff))],
                Batteries = [.. site.Batteries.Select(battery => OpenedNow(stored.Time, battery.MinOff))],
                Vehicles = [.. site.Vehicles.Select((car, i) =>
                    abilities.Vehicles[i].HasFlag(ChargerAbilities.Modulate) ? null : OpenedNow(stored.Time, car.MinOff))],
            },
            Overrides = stored.Overrides,
            Appliances = appliances,
            Vehicles =
            [
                .. site.Vehicles.Select(car => stored.Vehicles.GetValueOrDefault(car.Name) ?? new VehicleState(false, 0)),
            ],
            Peak = new PeakState(site.Grid.PeakFloorKw, 0),
        };
    }

    public static Snapshot Next(Snapshot before, TimeSpan elapsed, Moment moment, Readings readings, Abilities abilities)
    {
        Site site = before.Site;
        ImmutableArray<ApplianceProgress> appliances =
            [.. site.Appliances.Select((_, i) => NextAppliance(before, i, elapsed, moment, readings.Appliances[i]))];
        Draw[] draws = Draw.AllOf(site, readings, before.Last.Commands, [.. appliances.Select(progress => progress.IsOn)]);
        return before with
        {
            Abilities = abilities,
            Moment = moment,
            Readings = readings,
            Balance = new Balance(site, readings, draws, moment.Uptime, before.CycleIsLong ? null : before.Balance),
            BatteryHelp = before.BatteryHelp.After(before, readings, moment.Uptime),
            Overrides = moment.CalendarTrusted ? before.Overrides.WithoutExpired(moment.Now) : before.Overrides,
            Appliances = appliances,
            Vehicles = [.. site.Vehicles.Select((_, i) => NextVehicle(before, i, elapsed, moment, readings.Vehicles[i]))],
        };
    }

    /// <summary>Keeps the time that is left of what the owner asked for by duration. A time of day stays that time.</summary>
    public static Snapshot AfterJump(Snapshot before, TimeSpan jump) => before with
    {
        Overrides = before.Overrides.Shifted(jump),
        Appliances = [.. before.Appliances.Select(progress => progress.Request is { AtOnce: true } request
            ? progress with { Request = request with { Deadline = request.Deadline + jump } }
            : progress)],
        Vehicles = [.. before.Vehicles.Select(car => car.Request is { AtOnce: true } request
            ? car with { Request = request with { By = request.By + jump } }
            : car)],
    };

    // An appliance that was on at the last save may have run until the next one was due. Counting that time as done
    // can shorten a run by a minute, but never repeats any of it.
    private static ApplianceProgress Resume(ApplianceSettings load, Site site, HomeState stored, Moment moment)
    {
        ApplianceProgress progress = stored.Appliances.GetValueOrDefault(load.Name) ?? new ApplianceProgress();
        if (progress.IsOn && stored.Time is { } saved && progress.Current(load, site.Timezone, saved, true) is { Started: true })
        {
            TimeSpan since = moment.Now - saved;
            TimeSpan unsaved = since >= TimeSpan.Zero && since < HomeState.SaveInterval ? since : HomeState.SaveInterval;
            progress = progress.AfterRunning(unsaved, load, site.Timezone, saved, calendarTrusted: true);
        }

        return progress with { IsOn = false };
    }

    private static ApplianceProgress NextAppliance(
        Snapshot before, int index, TimeSpan elapsed, Moment moment, ApplianceReading reading)
    {
        ApplianceSettings load = before.Site.Appliances[index];
        ApplianceProgress progress = before.Appliances[index];

        // A switch that has gone silent stays as it was for a while, but is not taken to have obeyed a command to close.
        bool isCommanded = before.Last.Commands.AppliancesOn[index];
        progress = progress with { Silence = reading.On is null ? progress.Silence + elapsed : TimeSpan.Zero };
        bool isOn = reading.On ?? (progress.IsOn && isCommanded && progress.Silence < PlugTimer);
        if (isOn && isCommanded && elapsed > TimeSpan.Zero)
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
