using EdgeController.Control.Decisions;
using EdgeController.Control.Hardware;
using EdgeController.Control.Sites;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Guards;

/// <summary>
/// Shares the room under the import limits. In order of priority each load gets the least that it can run on, then cars get
/// more, and charging batteries get what is left. Where room is still short, batteries discharge.
/// </summary>
internal sealed class ImportGuard(Decision decision, Snapshot home, List<ImportLimit> limits)
{
    /// <summary>Rounding that must not shed a load which the plan fitted exactly.</summary>
    private const double ToleranceW = 1;

    private readonly double[] _leftW = [.. limits.Select(limit => limit.RoomW)];

    public static void Narrow(Decision decision, Snapshot home)
    {
        if (ImportLimits.Of(home, decision.PlannedPeakKw) is [_, ..] limits)
        {
            new ImportGuard(decision, home, limits).ShareRoom();
        }
    }

    private void ShareRoom()
    {
        Claim[] claims = [.. Claims().OrderByDescending(claim => claim.Priority).ThenByDescending(claim => claim.IsRunning)];
        foreach (Claim claim in claims)
        {
            Grant(claim, claim.LeastW, allOrNothing: true);
        }

        foreach (Claim claim in claims.Where(claim => claim.GrantedW > 0))
        {
            Grant(claim, claim.WantedW - claim.GrantedW, allOrNothing: false);
        }

        foreach (Claim claim in claims.Where(claim => claim.Cause is not null))
        {
            claim.Cut(claim.GrantedW, claim.Cause.GetValueOrDefault());
        }

        for (int i = 0; i < decision.Batteries.Length; i++)
        {
            FitBattery(i);
        }
    }

    private IEnumerable<Claim> Claims()
    {
        foreach ((int i, Choice<bool> wish) in decision.Appliances.Index().Where(entry => entry.Item.Value))
        {
            ApplianceSettings load = home.Site.Appliances[i];
            double powerW = Math.Max(load.PowerKw * 1000, home.Balance.AppliancesW[i]);
            yield return new Claim(load.Priority, powerW, powerW, load.Phases, load.Phase)
            {
                IsRunning = home.Last.Commands.AppliancesOn[i],
                IsDimmable = load.Dimmable,
                IsPressing = wish.Pressing,
                Cut = (_, cause) => decision.Appliances[i] = new(false, cause),
            };
        }

        foreach ((int i, Choice<double> wish) in decision.VehiclesW.Index().Where(entry => entry.Item.Value > 0))
        {
            VehicleSettings car = home.Site.Vehicles[i];
            yield return new Claim(car.Priority, home.LeastChargeW(i), wish.Value, car.Phases, car.Phase)
            {
                IsRunning = home.Last.Commands.VehiclesW[i] > 0,
                IsDimmable = true,
                IsPressing = wish.Pressing,
                Cut = (grantedW, cause) => decision.VehiclesW[i] = new(grantedW, wish.Cause == Cause.Idle ? Cause.Idle : cause),
            };
        }
    }

    private void Grant(Claim claim, double wantedW, bool allOrNothing)
    {
        double grantedW = wantedW;
        foreach ((int k, ImportLimit limit) in limits.Index())
        {
            // The peak is a matter of money, so it yields to a deadline and to a programme under way.
            double share = Share(limit, claim);
            bool yields = limit.Cause == Cause.MonthlyPeak && claim.IsPressing;
            double mostW = share > 0 && !yields ? (_leftW[k] + limit.SupportW + FeedingW(limit)) / share : double.PositiveInfinity;
            if (mostW + ToleranceW < grantedW)
            {
                grantedW = allOrNothing ? 0 : Math.Max(0, mostW);
                claim.Cause ??= limit.Cause;
            }
        }

        claim.GrantedW += grantedW;
        foreach ((int k, ImportLimit limit) in limits.Index())
        {
            _leftW[k] -= grantedW * Share(limit, claim);
        }
    }

    private static double Share(ImportLimit limit, Claim claim) =>
        limit.Cause == Cause.Dimming && !claim.IsDimmable ? 0 : limit.ShareOf(claim.Phases, claim.Phase);

    // What cars are seen to feed in, and will go on feeding.
    private double FeedingW(ImportLimit limit) => limit.Phase is not null || limit.Cause == Cause.Dimming
        ? 0
        : decision.VehiclesW.Select((car, i) => Math.Max(0, Math.Min(-car.Value, -home.Balance.VehiclesW[i]))).Sum();

    private void FitBattery(int index)
    {
        BatteryCommand wish = decision.Batteries[index].Value;
        bool isCharging = wish.Mode == BatteryMode.Charge;
        (double roomW, Cause cause) = limits.Index()
            .Where(entry => isCharging || entry.Item.Cause != Cause.Dimming)
            .Select(entry => (RoomW: BatteryRoomW(entry.Index), entry.Item.Cause))
            .DefaultIfEmpty((RoomW: double.PositiveInfinity, Cause: Cause.Idle))
            .MinBy(entry => entry.RoomW);

        double availableW = ImportLimits.CanHelp(home, index) ? BatteryGuard.AvailableW(home, index) : 0;
        double drawW = wish.Mode switch
        {
            BatteryMode.Charge => wish.PowerW,
            BatteryMode.Discharge => -wish.PowerW,
            BatteryMode.Hold => 0,
            _ => Math.Clamp(roomW, -availableW, 0),
        };
        if (wish.Mode != BatteryMode.Auto && drawW > roomW + ToleranceW)
        {
            bool switched = home.BatteryCan(index, BatteryAbilities.Switched);
            double fittedW = switched ? Math.Min(drawW, 0) : Math.Max(roomW, Math.Min(drawW, -availableW));
            if (fittedW != drawW)
            {
                decision.Batteries[index] = new(AtPower(fittedW), cause);
                drawW = fittedW;
            }
        }

        foreach ((int k, ImportLimit limit) in limits.Index().Where(entry => drawW > 0 || entry.Item.Cause != Cause.Dimming))
        {
            _leftW[k] -= drawW * limit.ShareOf(home.Site.Grid.Phases, phase: null);
        }
    }

    private double BatteryRoomW(int k)
    {
        double roomW = (_leftW[k] + FeedingW(limits[k])) / limits[k].ShareOf(home.Site.Grid.Phases, phase: null);
        return limits[k].Cause == Cause.Dimming ? Math.Max(0, roomW - home.Balance.BatteriesW.Sum(powerW => Math.Max(0, powerW))) : roomW;
    }

    private static BatteryCommand AtPower(double drawW) => drawW switch
    {
        > ToleranceW => BatteryCommand.Charge(drawW),
        < -ToleranceW => BatteryCommand.Discharge(-drawW),
        _ => BatteryCommand.Hold,
    };

    private sealed record Claim(int Priority, double LeastW, double WantedW, int Phases, int? Phase)
    {
        public required bool IsRunning { get; init; }

        public required bool IsDimmable { get; init; }

        public required bool IsPressing { get; init; }

        /// <summary>Writes a grant that is less than was wanted into the decision.</summary>
        public required Action<double, Cause> Cut { get; init; }

        public double GrantedW { get; set; }

        /// <summary>The first limit that refused it something.</summary>
        public Cause? Cause { get; set; }
    }
}
