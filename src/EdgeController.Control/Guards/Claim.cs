using EdgeController.Control.Decisions;
using EdgeController.Control.Sites;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Guards;

/// <summary>What an appliance or a car asks of the room under the import limits, and what it gets.</summary>
internal sealed record Claim(int Priority, double LeastW, double WantedW, Hookup Hookup)
{
    public required bool IsRunning { get; init; }

    public required bool IsDimmable { get; init; }

    public required bool IsPressing { get; init; }

    /// <summary>Whether a battery that would rather keep its charge may be made to carry it.</summary>
    public required bool MayDrawOnBattery { get; init; }

    /// <summary>It has stopped taking what it is offered.</summary>
    public bool IsIdle { get; init; }

    /// <summary>Writes a grant that is less than was wanted into the decision.</summary>
    public required Action<double, Cause> Cut { get; init; }

    public double GrantedW { get; set; }

    /// <summary>The first limit that refused it something.</summary>
    public Cause? Refusal { get; set; }

    public static IEnumerable<Claim> AllOf(Decision decision, Snapshot home)
    {
        foreach ((int i, Choice<bool> wish) in decision.Appliances.Index().Where(entry => entry.Item.Value))
        {
            ApplianceSettings load = home.Site.Appliances[i];
            double powerW = Math.Max(load.PowerKw * 1000, home.Balance.AppliancesW[i]);
            yield return new Claim(load.Priority, powerW, powerW, new Hookup(load.Phases, load.Phase))
            {
                IsRunning = home.Last.Commands.AppliancesOn[i],
                IsDimmable = load.Dimmable,
                IsPressing = wish.Pressing,
                MayDrawOnBattery = true,
                Cut = (_, cause) => decision.Appliances[i] = new(false, cause),
            };
        }

        foreach ((int i, Choice<double> wish) in decision.VehiclesW.Index().Where(entry => entry.Item.Value > 0))
        {
            VehicleSettings car = home.Site.Vehicles[i];
            yield return new Claim(car.Priority, home.LeastChargeW(i), wish.Value, new Hookup(car.Phases, car.Phase))
            {
                IsRunning = home.Last.Commands.VehiclesW[i] > 0,
                IsDimmable = true,
                IsPressing = wish.Pressing,
                MayDrawOnBattery = wish.Pressing,
                IsIdle = home.Vehicles[i].IsSated(),
                Cut = (grantedW, cause) => decision.VehiclesW[i] = new(grantedW, wish.Cause == Cause.Idle ? Cause.Idle : cause),
            };
        }
    }

    public double ShareOf(ImportLimit limit) => limit.Cause == Cause.Dimming && !IsDimmable ? 0 : Hookup.ShareOn(limit.Phase);
}
