using EdgeController.Control.Calendar;
using EdgeController.Control.Runs;
using EdgeController.Control.Sites;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Decisions;

internal static class ApplianceWish
{
    /// <summary>Time for a relay to close and report it, so that a run begun at the last moment still ends in time.</summary>
    private static readonly TimeSpan SwitchingTime = TimeSpan.FromSeconds(20);

    public static Choice<bool> For(int index, Snapshot home, Guidance guidance, double? spareW)
    {
        ApplianceSettings appliance = home.Site.Appliances[index];
        Run? run = home.Appliances[index].Current(appliance, home.Site.Timezone, home.Now, home.Moment.CalendarTrusted);
        if (run is null)
        {
            return new(false, Cause.Idle);
        }

        bool wasOn = home.Last.Commands.AppliancesOn[index];
        bool isUnderWay = appliance.Interruptible ? wasOn && run.Remaining <= Run.Tail : wasOn || run.Started;
        TimeSpan nextChance = home.CycleLength + (home.CycleIsLong ? TimeSpan.Zero : SwitchingTime);
        bool isDue = home.Moment.CalendarTrusted && home.Now + nextChance + run.Remaining > run.Deadline;
        if (home.IsPaused && !(wasOn && isUnderWay))
        {
            return new(false, Cause.Paused);
        }

        // A slot that has been begun is finished, so that a new plan or deal within it does not chop the run up.
        bool beganThisSlot = wasOn && home.Moment.Uptime - home.Last.Appliances[index] <= home.Now - Slots.StartOf(home.Now);
        return guidance.Intent?.Runs(run.NameFor(appliance.Name)) switch
        {
            _ when run.AtOnce => new(true, Cause.Owner, Pressing: isUnderWay),
            true => new(true, spareW >= appliance.PowerKw * 500 ? Cause.Surplus : Cause.Planned, isUnderWay || isDue),
            _ when isUnderWay => new(true, Cause.Unbroken, Pressing: true),
            _ when isDue => new(true, Cause.Deadline, Pressing: true),
            false when beganThisSlot => new(true, Cause.Unbroken),
            null when guidance.IsCheapByRule => new(true, Cause.CheapByRule),
            null when guidance.Intent is null && spareW >= appliance.PowerKw * (wasOn ? 500 : 1000) => new(true, Cause.Surplus),
            _ => new(false, Cause.Idle),
        };
    }
}
