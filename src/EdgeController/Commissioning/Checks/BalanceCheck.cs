using EdgeController.Control.Hardware;
using EdgeController.Control.Sites;

namespace EdgeController.Commissioning.Checks;

/// <summary>Holds the readings against each other: a home cannot consume less than nothing.</summary>
internal static class BalanceCheck
{
    public const string InvertCure = "Turn its clamps, or change 'invert' on grid.device.";

    private const string Subject = "power balance";

    /// <summary>Devices report at different moments, so a suspicion must last this long.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(3);

    public static async Task<Finding[]> RunAsync(Site site, Func<Readings> read, CancellationToken stop)
    {
        Finding? finding = null;
        await Waiting.UntilAsync(() => (finding = Judge(site, read())) is null or { Verdict: Verdict.Ok }, Settling, stop);
        return finding is null ? [] : [finding];
    }

    /// <summary>What the home consumes, cars aside. Null unless the meter and every source are read.</summary>
    public static double? LoadW(Readings readings) => readings.Grid.PowerW + SupplyW(readings);

    public static Finding? Judge(Site site, Readings readings)
    {
        if (readings.Grid.PowerW is not { } gridW || SupplyW(readings) is not { } supplyW)
        {
            return null;
        }

        double loadW = gridW + supplyW;
        double slackW = 30 + (0.05 * (readings.GeneratorsW.Sum()!.Value + readings.Batteries.Sum(battery => Math.Abs(battery.PowerW!.Value))));
        string reading = $"the home uses {(int)loadW} W";
        if (loadW < -slackW)
        {
            return Finding.Of(Subject, reading, $"The home would consume {(int)loadW} W. " + (supplyW - gridW >= -slackW
                ? $"The grid meter is probably reversed: it must show import as positive. {InvertCure} Or a generator is not in the site file."
                : "A battery's power has the wrong sign, or the meter does not see the whole home. Check 'invert' and the clamps."));
        }

        bool nothingFeeds = readings.GeneratorsW.All(powerW => powerW < 10) && readings.Batteries.All(battery => Math.Abs(battery.PowerW!.Value) < 10)
            && !readings.Vehicles.Any(car => car.PowerW < 0);
        if (nothingFeeds && readings.Grid.PhasesA.ToList().FindIndex(currentA => currentA < -0.5) is >= 0 and var phase)
        {
            return Finding.Of(Subject, reading, $"Phase {phase + 1} exports while nothing feeds in. Its clamp is probably reversed, or on another phase.");
        }

        return nothingFeeds && loadW is > 0 and < 15
            ? new Finding(Subject, Verdict.Note, $"the home uses {loadW:0.###} W", "That is very little. If the meter sends kW, set 'scale: 1000'.")
            : new Finding(Subject, Verdict.Ok, reading);
    }

    private static double? SupplyW(Readings readings) => readings.GeneratorsW.Concat(readings.Batteries.Select(battery => battery.PowerW))
        .Concat(readings.Vehicles.Select(car => (double?)-(car.PowerW ?? 0)))
        .Aggregate((double?)0, (sum, powerW) => sum + powerW);
}
