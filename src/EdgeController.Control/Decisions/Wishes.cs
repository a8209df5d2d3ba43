using EdgeController.Control.Schedules;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Decisions;

/// <summary>Turns a snapshot and a plan into wishes for every device. Pure; the guards come afterwards.</summary>
internal static class Wishes
{
    public static Decision Of(Snapshot home, Guidance guidance)
    {
        var decision = new Decision(home)
        {
            MostExportW = MostExportW(home, guidance),
            PlannedPeakKw = guidance.Intent?.PeakKw ?? 0,
        };
        for (int i = 0; i < decision.Appliances.Length; i++)
        {
            decision.Appliances[i] = ApplianceWish.For(i, home, guidance, SpareW(home, decision));
        }

        for (int i = 0; i < decision.VehiclesW.Length; i++)
        {
            decision.VehiclesW[i] = VehicleWish.For(i, home, guidance, SpareW(home, decision));
        }

        for (int i = 0; i < decision.Batteries.Length; i++)
        {
            decision.Batteries[i] = new BatteryWish(i, home, guidance, decision).Choose();
        }

        return decision;
    }

    // The generation that is left once the loads decided so far have theirs.
    private static double? SpareW(Snapshot home, Decision soFar) => -(home.Balance.BaseNetW + soFar.AppliancesW + soFar.CarsW);

    private static Choice<double> MostExportW(Snapshot home, Guidance guidance)
    {
        if (home.IsPaused || guidance.Price is not { Estimated: false } price)
        {
            return new(double.PositiveInfinity, Cause.Idle);
        }

        if (guidance.Intent is { InflowKw: > Schedule.NoiseKw } intent && price.Import < 0
            && intent.Schedule.Plan.CurtailedKw[intent.Slot] > Schedule.NoiseKw)
        {
            return new(-intent.InflowKw * 1000, Cause.NegativePrice);
        }

        double soldW = guidance.Intent is { } deal ? Math.Max(0, -deal.Schedule.Plan.SharedKw[deal.Slot]) * 1000 : 0;
        return price.Export < 0 ? new(soldW, Cause.NegativePrice) : new(double.PositiveInfinity, Cause.Idle);
    }
}
