using EdgeController.Files.Values;
using EdgeController.Files.Yaml;

namespace EdgeController.Control.Sites;

/// <summary>What must hold between the keys of a site file, devices and tariffs aside.</summary>
internal static class SiteRules
{
    private const int FormatVersion = 1;
    private const int MostGenerators = 16;
    private const int MostStorages = 4;
    private const int MostAppliances = 32;

    public static void Check(Site site, Mistakes mistakes)
    {
        if (site.Version > FormatVersion)
        {
            mistakes.Add(
                site, nameof(site.Version), $"this program reads format {FormatVersion}. Install a newer edge-controller.");
        }

        if (Names.Mistake(site.Name) is { } wrongName)
        {
            mistakes.Add(site, nameof(site.Name), wrongName);
        }

        CheckCount(site, nameof(site.Generators), site.Generators.Count, MostGenerators, mistakes);
        CheckCount(site, nameof(site.Batteries), site.Batteries.Count, MostStorages, mistakes);
        CheckCount(site, nameof(site.Vehicles), site.Vehicles.Count, MostStorages, mistakes);
        CheckCount(site, nameof(site.Appliances), site.Appliances.Count, MostAppliances, mistakes);
        CheckNames(site, mistakes);
        CheckBroker(site.Mqtt, mistakes);
        foreach (BatterySettings battery in site.Batteries)
        {
            CheckPhases(battery, battery.Phases, battery.Phase, site.Grid, mistakes);
        }

        foreach (ApplianceSettings appliance in site.Appliances)
        {
            Check(appliance, site.Grid, mistakes);
        }

        foreach (VehicleSettings car in site.Vehicles)
        {
            Check(car, site.Grid, mistakes);
        }
    }

    private static void CheckCount(Site site, string list, int count, int most, Mistakes mistakes)
    {
        if (count > most)
        {
            mistakes.Add(site, list, $"there are {count}, and the limit is {most}. List fewer.");
        }
    }

    private static void CheckNames(Site site, Mistakes mistakes)
    {
        IEnumerable<(object Settings, string Name)> equipment =
        [
            .. site.Generators.Select(item => (item, item.Name)), .. site.Batteries.Select(item => (item, item.Name)),
            .. site.Vehicles.Select(item => (item, item.Name)), .. site.Appliances.Select(item => (item, item.Name)),
        ];
        Dictionary<string, int> lines = new(StringComparer.OrdinalIgnoreCase);
        foreach ((object settings, string name) in equipment.OrderBy(item => mistakes.LineOf(item.Settings)))
        {
            if (Names.EquipmentMistake(name) is { } wrong)
            {
                mistakes.Add(settings, nameof(Site.Name), wrong);
            }
            else if (!lines.TryAdd(name, mistakes.LineOf(settings, nameof(Site.Name))))
            {
                mistakes.Add(
                    settings, nameof(Site.Name), $"'{name}' is used twice, first on line {lines[name]}. Choose another name.");
            }
        }
    }

    private static void CheckBroker(MqttSettings mqtt, Mistakes mistakes)
    {
        mqtt.Check(mistakes);
        if (mqtt.Url is not null && mistakes.PropertiesGiven(mqtt).Contains(nameof(mqtt.Listen)))
        {
            mistakes.Add(
                mqtt, nameof(mqtt.Listen), "with a url there is no embedded broker to listen. Remove one of the two keys.");
        }
        else if (mqtt is { Url: null, Listen.IsLoopback: false, Password: null })
        {
            mistakes.Add(mqtt, nameof(mqtt.Listen), "beyond loopback the broker needs a login. Add 'username' and 'password'.");
        }

        if (mqtt is { Password: not null, Username: null })
        {
            mistakes.Add(mqtt, nameof(mqtt.Password), "a password needs a user. Add 'username'.");
        }
    }

    private static void Check(ApplianceSettings appliance, GridSettings grid, Mistakes mistakes)
    {
        CheckPhases(appliance, appliance.Phases, appliance.Phase, grid, mistakes);
        if (appliance.Between is { } window && appliance.Run > window.Length)
        {
            mistakes.Add(appliance, nameof(appliance.Run), $"it does not fit between {window}. Shorten it, or widen the window.");
        }

        if (appliance is { Between: null, Days.Count: > 0 }
            && !mistakes.PropertiesGiven(appliance).Contains(nameof(appliance.Between)))
        {
            mistakes.Add(appliance, nameof(appliance.Days), "days apply to a window. Add 'between'.");
        }

        // A run that could not be read is zero, and has its own mistake.
        if (appliance.Run > TimeSpan.Zero && appliance.MinOn > appliance.Run)
        {
            mistakes.Add(appliance, nameof(appliance.MinOn), "it is longer than a run. Give at most " +
                $"{DurationText.Format(appliance.Run)}.");
        }
    }

    private static void Check(VehicleSettings car, GridSettings grid, Mistakes mistakes)
    {
        CheckPhases(car, car.Phases, car.Phase, grid, mistakes);
        if (car.MinCurrentA * car.Phases * grid.VoltageV / 1000 is var leastKw && leastKw > car.ChargeKw + 0.01)
        {
            mistakes.Add(
                car, nameof(car.ChargeKw),
                $"{car.MinCurrentA} A on {car.Phases} phases is already {leastKw:0.##} kW. Raise it, or set 'phases'.");
        }

        bool IsTooFar(Departure trip) => car.CapacityKwh > 0 && Math.Max(trip.NeedsKwh, trip.UsesKwh ?? 0) > car.CapacityKwh;
        foreach (Departure trip in car.Departures.Where(IsTooFar))
        {
            mistakes.Add(
                trip, nameof(trip.NeedsKwh), $"the car holds only {car.CapacityKwh} kWh. Ask for less, and let it use less.");
        }
    }

    private static void CheckPhases(object load, int phases, int? phase, GridSettings grid, Mistakes mistakes)
    {
        if (Math.Max(phases, phase ?? 1) > grid.Phases)
        {
            mistakes.Add(load, phases > grid.Phases ? "Phases" : "Phase", $"the grid connection has {grid.Phases}. " +
                "Give no more than that.");
        }
        else if (phase is not null && phases > 1)
        {
            mistakes.Add(load, "Phase", "only a single-phase load has one. Remove it, or set 'phases: 1'.");
        }
    }
}
