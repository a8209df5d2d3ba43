using System.Collections.Immutable;
using EdgeController.Planning.Plans;

namespace EdgeController.Planning.Trading;

internal static class MeterFlows
{
    /// <summary>The flow at the meter in each slot, inward positive.</summary>
    public static ImmutableArray<double> NetKw(this HomePlan plan) =>
        [.. plan.SharedKw.Select((shared, t) => plan.ImportKw[t] - plan.ExportKw[t] + shared)];

    /// <summary>
    /// The same flow at the meter, split anew between the neighbours and the grid. The stated cost is not updated.
    /// </summary>
    public static HomePlan Sharing(this HomePlan plan, double[] sharedKw)
    {
        ImmutableArray<double> netKw = plan.NetKw();
        return plan with
        {
            SharedKw = [.. sharedKw],
            ImportKw = [.. netKw.Select((kw, t) => Math.Max(kw - sharedKw[t], 0))],
            ExportKw = [.. netKw.Select((kw, t) => Math.Max(sharedKw[t] - kw, 0))],
        };
    }

    public static HomePlan SharingNothing(this HomePlan plan) => plan.Sharing(new double[plan.SharedKw.Length]);
}
