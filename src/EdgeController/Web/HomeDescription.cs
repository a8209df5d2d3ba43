using EdgeController.Control.Sites;

namespace EdgeController.Web;

/// <summary>What the page needs to know of a site file. It is copied key by key, so that no secret slips out.</summary>
internal sealed record HomeDescription(
    string Name,
    string Timezone,
    string? Community,
    IEnumerable<HomeDescription.Generator> Generators,
    IEnumerable<HomeDescription.Battery> Batteries,
    IEnumerable<HomeDescription.Vehicle> Vehicles,
    IEnumerable<HomeDescription.Appliance> Appliances)
{
    public static HomeDescription Of(Site site) => new(
        site.Name,
        site.Timezone.ToString(),
        site.Community?.Name,
        site.Generators.Select(generator => new Generator(generator.Name, generator.Kind)),
        site.Batteries.Select(battery => new Battery(battery.Name, battery.CapacityKwh, battery.ReservePercent)),
        site.Vehicles.Select(car => new Vehicle(car.Name, car.CapacityKwh, car.ChargeKw)),
        site.Appliances.Select(appliance => new Appliance(appliance.Name, appliance.PowerKw, appliance.Run.TotalMinutes)));

    public sealed record Generator(string Name, GeneratorKind Kind);

    public sealed record Battery(string Name, double CapacityKwh, double ReservePercent);

    public sealed record Vehicle(string Name, double CapacityKwh, double ChargeKw);

    public sealed record Appliance(string Name, double PowerKw, double RunMinutes);
}
