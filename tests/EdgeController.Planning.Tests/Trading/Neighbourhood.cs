using System.Collections.Immutable;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Planning.Tests.Trading;

/// <summary>Made-up homes on a sunny day, from midnight: some with PV, a battery or a car, each with appliances.</summary>
internal static class Neighbourhood
{
    /// <param name="ownTariffs">Gives each home prices of its own.</param>
    public static Scenario Of(int homes, int slots, int seed, bool ownTariffs = false)
    {
        var random = new Random(seed);
        return new Scenario(
            DateTimeOffset.UnixEpoch, 1440 / slots, [.. Enumerable.Range(0, homes)
                .Select(n => HomeOf(n, slots, ownTariffs, random))], SharingFee: 0.02);
    }

    private static Home HomeOf(int number, int slots, bool ownTariff, Random random)
    {
        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
        int At(double hour) => (int)Math.Ceiling(hour * slots / 24);
        ImmutableArray<double> Series(Func<double, double> byHour) =>
            [.. Enumerable.Range(0, slots).Select(t => Math.Round(byHour(24.0 * t / slots), 4))];
        double Spot(double hour) => 0.09 - (0.06 * Bump(hour, 13, 3)) + (0.08 * Bump(hour, 20, 2));

        double peakKw = number % 2 == 0 ? Between(4, 10) : 0, capacityKwh = Between(5, 13), leaves = Between(6, 9);
        (double markup, double premium) = ownTariff ? (Between(0.05, 0.25), Between(-0.05, 0.1)) : (0.2, 0);
        Storage battery = new()
        {
            Name = "battery",
            CapacityKwh = capacityKwh,
            InitialKwh = capacityKwh / 3,
            FinalMinKwh = capacityKwh / 3,
            ChargeKw = 4,
            DischargeKw = 4,
            ChargeEfficiency = 0.95,
            DischargeEfficiency = 0.95,
            WearPerKwh = Between(0.01, 0.04),
        };
        Storage car = new()
        {
            Name = "car",
            CapacityKwh = 60,
            InitialKwh = 25,
            FinalMinKwh = 28,
            ChargeKw = 7.4,
            MinChargeKw = 1.4,
            ChargeEfficiency = 0.92,
            Trips = [new Trip(At(leaves), At(leaves + Between(4, 9)), UsesKwh: 9, NeedsKwh: 32)],
        };
        return new Home
        {
            Name = $"home-{number + 1}",
            LoadKw = Series(hour => Between(0.5, 1.5) * (0.4 + (0.6 * Bump(hour, 7.5, 1)) + (1.2 * Bump(hour, 19, 2)))),
            PvKw = Series(hour => hour is > 5 and < 21 ? peakKw * 0.8 * Bump(hour, 13, 3.5) : 0),
            WindKw = Series(_ => 0),
            ImportPrice = Series(hour => Spot(hour) + markup),
            ExportPrice = Series(hour => Spot(hour) + premium),
            Grid = new GridConnection { ImportLimitKw = 17, ExportLimitKw = 12 },
            Storages = [.. number % 4 == 0 ? [battery] : (Storage[])[], .. number % 3 == 1 ? [car] : (Storage[])[]],
            Appliances =
            [
                new Appliance
                {
                    Name = "washer",
                    PowerKw = 1.8,
                    Slots = At(1.5),
                    Earliest = At(Between(5, 9)),
                    Deadline = At(20),
                    DelayCostPerHour = 0.004,
                },
                new Appliance
                {
                    Name = "boiler",
                    PowerKw = 2.5,
                    Slots = At(Between(1.5, 3)),
                    Earliest = 0,
                    Deadline = At(19),
                    Interruptible = true,
                },
            ],
        };
    }

    private static double Bump(double hour, double centre, double width) => Math.Exp(-Math.Pow((hour - centre) / width, 2));
}
