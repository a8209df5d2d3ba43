using System.Diagnostics;
using EdgeController.Planning.Milp;
using EdgeController.Planning.Plans;
using EdgeController.Planning.Rules;
using EdgeController.Planning.Scenarios;
using EdgeController.Planning.Search;

namespace EdgeController.Planning;

/// <summary>Plans a scenario. There is always a valid plan: wishes that cannot be met are named in its shortfalls.</summary>
public static class Planner
{
    /// <param name="stop">Ends the search early, with the best plan so far. A MILP that has started runs to its limit.</param>
    public static Plan Plan(Scenario scenario, PlannerOptions? options = null, CancellationToken stop = default)
    {
        options ??= new PlannerOptions();
        return scenario.Homes.Length == 1 ? PlanHome(scenario, options, stop) : PlanCommunity(scenario, options, stop);
    }

    private static Plan PlanHome(Scenario scenario, PlannerOptions options, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        var problem = new HomeProblem(scenario.Homes[0], scenario.SlotHours);
        Plan Answer(string solver, HomePlan home, double? bound) =>
            new(solver, [.. new double[scenario.Slots]], [home]) { LowerBound = bound > home.Cost ? home.Cost : bound };

        if (options.Solver == SolverChoice.Milp
            && MilpSolver.Solve(problem, new MilpOptions(options.TimeLimit)) is { Homes: [var solved] } result)
        {
            return Answer("milp", solved, result.Bound);
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(options.TimeLimit);
        HomePlan searched = Hsvns.Plan(problem, new SearchOptions { Seed = options.Seed }, limit.Token);
        if (options.Solver != SolverChoice.Auto || limit.IsCancellationRequested)
        {
            return Answer("hsvns", searched, null);
        }

        MilpResult exact = options.SolveExactly(problem, options.TimeLimit - Stopwatch.GetElapsedTime(started));
        var limits = new HomeLimits(problem);
        CheckedPlan? challenger = exact.Homes is [var home] ? CheckedPlan.Of(limits, home) : null;
        return Answer("auto", CheckedPlan.Of(limits, searched).UnlessBeatenBy(challenger, 1e-6 * limits.GrossBill()).Plan, exact.Bound);
    }

    private static Plan PlanCommunity(Scenario scenario, PlannerOptions options, CancellationToken stop) =>
        new("hsvns", [.. new double[scenario.Slots]], [.. scenario.Homes.Select(home =>
            Hsvns.Plan(new HomeProblem(home, scenario.SlotHours), new SearchOptions { Seed = options.Seed }, stop))]);
}
