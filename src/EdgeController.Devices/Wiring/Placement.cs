using EdgeController.Control.Sites;
using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.Wiring;

internal enum Spot
{
    GridMeter,
    Dimming,
    Generator,
    Battery,
    ChargeRelay,
    DischargeRelay,
    Charger,
    Level,
    Appliance,
    Button,
}

/// <summary>A device of a site file, and what it is connected to.</summary>
/// <param name="Index">The position of its generator, battery, car or appliance in the site file's list.</param>
/// <param name="Name">The name of that equipment.</param>
internal sealed record Placement(Spot Spot, int Index, string Name, DeviceSettings Device)
{
    /// <summary>How a sentence refers to it.</summary>
    public string Label => Spot switch
    {
        Spot.GridMeter => "grid meter",
        Spot.Dimming => "dimming signal",
        Spot.Generator => $"inverter of {Name}",
        Spot.Battery => $"battery {Name}",
        Spot.ChargeRelay => $"charge relay of {Name}",
        Spot.DischargeRelay => $"discharge relay of {Name}",
        Spot.Charger => $"charger of {Name}",
        Spot.Level => $"level sensor of {Name}",
        Spot.Appliance => $"switch of {Name}",
        _ => $"button of {Name}",
    };

    /// <summary>The roles that fit here, best first.</summary>
    public Role[] Roles => Spot switch
    {
        Spot.GridMeter => [Role.Meter],
        Spot.Dimming => [Role.Dimming],
        Spot.Generator => [Role.Generator],
        Spot.Battery => [Role.Battery],
        Spot.Charger => [Role.Charger, Role.Switch],
        Spot.Level => [Role.Level],
        Spot.Button => [Role.Button],
        _ => [Role.Switch],
    };

    public int Sign => Device.Invert ? -1 : 1;

    public static IEnumerable<Placement> AllOf(Site site) =>
    [
        .. At(Spot.GridMeter, 0, "grid", site.Grid.Device),
        .. At(Spot.Dimming, 0, "grid", site.Grid.Dimming?.Device),
        .. site.Generators.SelectMany((generator, i) => At(Spot.Generator, i, generator.Name, generator.Device)),
        .. site.Batteries.SelectMany((battery, i) => At(Spot.Battery, i, battery.Name, battery.Device)
            .Concat(At(Spot.ChargeRelay, i, battery.Name, battery.ChargeRelay))
            .Concat(At(Spot.DischargeRelay, i, battery.Name, battery.DischargeRelay))),
        .. site.Vehicles.SelectMany((car, i) => At(Spot.Charger, i, car.Name, car.Device)
            .Concat(At(Spot.Level, i, car.Name, car.Level))),
        .. site.Appliances.SelectMany((appliance, i) => At(Spot.Appliance, i, appliance.Name, appliance.Device)
            .Concat(At(Spot.Button, i, appliance.Name, appliance.Button))),
    ];

    /// <summary>A whole sentence about this device.</summary>
    public string Says(string predicate) => $"The {Label} {predicate}";

    private static Placement[] At(Spot spot, int index, string name, DeviceSettings? device) =>
        device is null ? [] : [new Placement(spot, index, name, device)];
}
