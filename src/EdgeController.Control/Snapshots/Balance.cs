using System.Collections.Immutable;
using EdgeController.Control.Hardware;
using EdgeController.Control.Sites;

namespace EdgeController.Control.Snapshots;

/// <summary>The readings split into what the controller moves and what it cannot.</summary>
/// <param name="BatteriesW">Each battery's power, discharge positive: measured, or else as commanded.</param>
/// <param name="VehiclesW">Each car's draw: measured, or else as commanded.</param>
/// <param name="AppliancesW">Each appliance's draw: measured, or else its rating while it is on.</param>
/// <param name="BaseNetW">What the meter would show without batteries, cars and appliances.</param>
/// <param name="BaseLoadW">The same without generation. Known only if every reading in it is.</param>
internal sealed record Balance(
    GridReading Grid,
    ImmutableArray<double> BatteriesW,
    ImmutableArray<double> VehiclesW,
    ImmutableArray<double> AppliancesW,
    double? BaseNetW,
    double? BaseLoadW)
{
    public static Balance Of(Site site, Readings readings, Commands commanded, IReadOnlyList<bool> appliancesOn)
    {
        ImmutableArray<double> batteriesW =
            [.. readings.Batteries.Select((battery, i) => battery.PowerW ?? ForcedChargeW(commanded.Batteries[i]))];
        ImmutableArray<double> vehiclesW =
            [.. readings.Vehicles.Select((car, i) => car.PowerW ?? (car.PluggedIn == false ? 0 : commanded.VehiclesW[i]))];
        ImmutableArray<double> appliancesW =
            [.. site.Appliances.Select((load, i) => readings.Appliances[i].PowerW ?? (appliancesOn[i] ? load.PowerKw * 1000 : 0))];

        double? generationW = readings.GeneratorsW.Aggregate((double?)0, (sumW, oneW) => sumW + oneW);
        double? baseNetW = readings.Grid.PowerW + batteriesW.Sum() - vehiclesW.Sum() - appliancesW.Sum();
        double? baseLoadW = readings.Batteries.All(battery => battery.PowerW is not null) ? baseNetW + generationW : null;
        return new Balance(readings.Grid, batteriesW, vehiclesW, appliancesW, baseNetW, baseLoadW);
    }

    private static double ForcedChargeW(BatteryCommand command) => command.Mode == BatteryMode.Charge ? -command.PowerW : 0;
}
