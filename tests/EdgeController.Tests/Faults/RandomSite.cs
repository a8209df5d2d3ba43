using EdgeController.Control.Sites;
using EdgeController.Files.Yaml;

namespace EdgeController.Tests.Faults;

/// <summary>Homes with one of everything, on connections that are too small for all of it at once.</summary>
internal static class RandomSite
{
    public static Site Draw(Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string relays = Any("", "", ", charge_relay: { profile: gpio }, discharge_relay: { profile: gpio }");
        return YamlFile.Parse<Site>(
            $$"""
            name: random
            timezone: {{Any("Europe/Berlin", "America/Chicago", "Australia/Sydney")}}
            tariff:
              import: { source: schedule, price: 0.3,
                  bands: [{ between: 01:00-05:00, price: {{Any(0.1, -0.05)}} }, { between: 17:00-20:00, price: 0.5 }] }
              export: { source: schedule, price: 0.05,
                  bands: [{ between: 12:00-14:00, price: -0.1 }, { between: 18:00-19:00, price: 0.45 }] }
            grid:
              main_fuse_a: {{Any(20, 25, 35)}}
              import_limit_kw: {{Any(9, 12, 30)}}
              export_limit_kw: {{Any(0, 2, 5)}}
              peak_price_per_kw: {{Any(0, 0, 3)}}
              dimming: { device: { profile: gpio } }
            generators: [{ name: roof, kind: pv, peak_kw: {{Any(6, 12)}} }]
            batteries:
              - { name: cellar, capacity_kwh: {{Any(5, 12)}}, reserve_percent: {{Any(10, 30)}}, charge_kw: {{Any(2, 5)}},
                  {{Any("phases: 3", "phase: 3")}}, discharge_kw: 4{{relays}} }
            vehicles:
              - { name: car, capacity_kwh: 50, {{Any("charge_kw: 11", "charge_kw: 7.4, phases: 1, phase: 1")}},
                  discharge_kw: {{Any(0, 4)}}, departures: [{ away: 08:00-16:00, needs_kwh: 40, uses_kwh: 20 }] }
            appliances:
              - { name: boiler, power_kw: 3, run: 3h, between: 20:00-08:00, interruptible: true,
                  dimmable: true, phase: 1, min_off: 5m, min_on: 4m }
              - { name: washer, power_kw: 2, run: 90m, between: 09:00-19:00, phase: 1, priority: 70 }
              - { name: dryer, power_kw: 2.5, run: 1h, phase: 2, min_off: 3m }
            """,
            "random.yaml",
            SiteRules.Check);
    }
}
