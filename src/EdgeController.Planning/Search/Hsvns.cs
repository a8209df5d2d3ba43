using EdgeController.Planning.Plans;
using EdgeController.Planning.Rules;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Planning.Search;

/// <summary>Plans one home by harmony search with variable neighbourhoods (Lin et al., 2021), over its discrete choices.</summary>
internal static class Hsvns
{
    /// <summary>The same problem and options give the same plan. It is valid even if the search is stopped early.</summary>
    public static HomePlan Plan(HomeProblem problem, SearchOptions options, CancellationToken stop = default)
    {
        var limits = new HomeLimits(problem);
        var dispatch = new Dispatch(limits);
        dispatch.Solve();
        var tuning = new Tuning(dispatch, stop) { IsRelaxed = true };
        for (int k = 0; k < 3 && tuning.Sweep(8); k++)
        {
            dispatch.Commit();
        }

        dispatch.SolveAndRepair(double.PositiveInfinity, default);
        CheckedPlan plan = dispatch.ToSchedule().ToPlan();
        return (plan.Evaluation.IsValid ? plan : new Schedule(limits).ToPlan()).Plan;
    }
}
