using EdgeController.Control.Decisions;
using EdgeController.Control.Snapshots;

namespace EdgeController.Control.Guards;

/// <summary>The guards, which outrank plan, community and owner. Each later one outranks those before it.</summary>
internal static class Guard
{
    /// <param name="plannedPeakKw">The highest inflow that the plan has chosen to pay for.</param>
    public static void Narrow(Decision decision, Snapshot home, double plannedPeakKw)
    {
        RelayTimeGuard.KeepOn(decision, home);
        RelayTimeGuard.KeepOff(decision, home);
        BlindGuard.Narrow(decision, home);
        BatteryGuard.Narrow(decision, home);
        new ImportGuard(decision, home, ImportLimits.Of(home, plannedPeakKw)).Narrow();
        ExportGuard.Narrow(decision, home);

        // The last two may have asked a battery to help, which it can do only as far as its hardware allows.
        RelayTimeGuard.KeepOff(decision, home);
        BatteryGuard.FitToAbilities(decision, home);
    }
}
