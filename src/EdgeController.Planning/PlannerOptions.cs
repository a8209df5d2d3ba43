using EdgeController.Planning.Milp;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Planning;

public enum SolverChoice
{
    /// <summary>HSVNS, then the MILP for as long as the time limit allows. Several homes are planned by ECO-Trade.</summary>
    Auto,

    /// <summary>The search alone, in managed code. Several homes are planned by ECO-Trade.</summary>
    Hsvns,

    /// <summary>The MILP, from the search's first harmony. Several homes are planned in one central model.</summary>
    Milp,
}

public sealed record PlannerOptions
{
    public SolverChoice Solver { get; init; }

    public int Seed { get; init; }

    /// <summary>How long one home, or the central model, may take.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How <see cref="SolverChoice.Auto"/> runs the MILP. The program puts it in a child process.</summary>
    internal Func<HomeProblem, MilpOptions, MilpResult> SolveExactly { get; init; } = MilpSolver.Solve;
}
