using Google.OrTools.LinearSolver;

namespace EdgeController.Planning.Milp;

/// <summary>
/// A mixed-integer model to minimise, on OR-Tools' SCIP. Unlike HiGHS there, it takes a start and keeps its best at the limit.
/// </summary>
internal sealed class LinearModel : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver("SCIP")
        ?? throw new InvalidOperationException("OR-Tools has no SCIP solver.");
    private readonly Objective _objective;
    private readonly List<(Variable Variable, double Value)> _hints = [];
    private bool _hasIntegers;

    public LinearModel() => _objective = _solver.Objective();

    /// <summary>After a solve that found a solution: no solution costs less.</summary>
    public double Bound => _hasIntegers ? _objective.BestBound() : _objective.Value();

    public Variable Amount(double low, double high, double cost = 0) => Priced(_solver.MakeNumVar(low, high, ""), cost);

    /// <param name="isOn">Its state in the plan to start from, if there is one.</param>
    public Variable Switch(bool? isOn, double cost = 0)
    {
        _hasIntegers = true;
        Variable variable = Priced(_solver.MakeIntVar(0, 1, ""), cost);
        if (isOn is { } hint)
        {
            _hints.Add((variable, hint ? 1 : 0));
        }

        return variable;
    }

    public static Constraint Extend(Constraint row, ReadOnlySpan<Term> terms)
    {
        foreach (Term term in terms)
        {
            if (term.Variable is not null)
            {
                row.SetCoefficient(term.Variable, term.Factor);
            }
        }

        return row;
    }

    /// <summary>A row that keeps a sum between two limits.</summary>
    public Constraint Row(double low, double high, params ReadOnlySpan<Term> terms) =>
        Extend(_solver.MakeConstraint(low, high, ""), terms);

    public void AtMost(double high, params ReadOnlySpan<Term> terms) => Row(double.NegativeInfinity, high, terms);

    public Solver.ResultStatus Solve(TimeSpan limit, double absoluteGap, double relativeGap)
    {
        if (_hints.Count > 0)
        {
            _solver.SetHint([.. _hints.Select(hint => hint.Variable)], [.. _hints.Select(hint => hint.Value)]);
        }

        _solver.SetSolverSpecificParametersAsString($"limits/absgap = {absoluteGap:R}");
        _solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);
        return _solver.Solve(parameters);
    }

    public void Dispose() => _solver.Dispose();

    private Variable Priced(Variable variable, double cost)
    {
        if (cost != 0)
        {
            _objective.SetCoefficient(variable, cost);
        }

        return variable;
    }
}
