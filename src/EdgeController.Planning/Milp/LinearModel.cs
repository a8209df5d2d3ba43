using Google.OrTools.LinearSolver;

namespace EdgeController.Planning.Milp;

/// <summary>A mixed-integer model to minimise, on OR-Tools' HiGHS.</summary>
internal sealed class LinearModel : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver(Environment.GetEnvironmentVariable("MS") ?? "HIGHS") ?? throw new InvalidOperationException("OR-Tools has no HiGHS solver.");
    private readonly Objective _objective;
    private bool _hasIntegers;

    public LinearModel() => _objective = _solver.Objective();

    /// <summary>After a solve that found a solution: no solution costs less.</summary>
    public double Bound => _hasIntegers ? _objective.BestBound() : _objective.Value();

    public Variable Amount(double low, double high, double cost = 0) => Priced(_solver.MakeNumVar(low, high, ""), cost);

    public Variable Switch(double cost = 0)
    {
        _hasIntegers = true;
        return Priced(_solver.MakeIntVar(0, 1, ""), cost);
    }

    public void AddCost(double cost) => _objective.SetOffset(_objective.Offset() + cost);

    /// <summary>A row that keeps a sum between two limits. Terms without a variable are left out.</summary>
    public Constraint Row(double low, double high, params ReadOnlySpan<(Variable? Variable, double Factor)> terms)
    {
        Constraint row = _solver.MakeConstraint(low, high, "");
        foreach ((Variable? variable, double factor) in terms)
        {
            if (variable is not null)
            {
                row.SetCoefficient(variable, factor);
            }
        }

        return row;
    }

    public Constraint AtMost(double high, params ReadOnlySpan<(Variable? Variable, double Factor)> terms) =>
        Row(double.NegativeInfinity, high, terms);

    public Solver.ResultStatus Solve(TimeSpan limit, double absoluteGap, double relativeGap)
    {
        // HiGHS prints a banner on standard output unless told not to. It gets no hint, because a hint crashes it.
        _solver.SetSolverSpecificParametersAsString($"output_flag=false\nmip_abs_gap={absoluteGap:R}\nmip_rel_gap={relativeGap:R}" + Environment.GetEnvironmentVariable("MO")?.Replace(';', '\n'));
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
