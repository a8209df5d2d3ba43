namespace EdgeController.Studies.Tables;

internal enum Goal
{
    Minimize,
    Maximize,
}

/// <summary>The methods' results on one problem.</summary>
internal sealed record Table(string Title, IReadOnlyList<Row> Rows)
{
    public Goal Goal => Rows[0].Goal;

    public Row this[string method] => Rows.First(row => row.Method == method);
}

/// <summary>The statistics of one method's runs.</summary>
internal sealed record Row(string Method, string? Variant, Goal Goal, IReadOnlyList<Outcome> Runs)
{
    public Outcome Mean { get; } = Outcome.Mean(Runs);

    public string Label => Method + (Variant is null ? "" : " " + Variant) + (Mean.IsBound ? " (bound)" : "");

    public double Best => Goal == Goal.Minimize ? Runs.Min(run => run.Value) : Runs.Max(run => run.Value);

    public double Worst => Goal == Goal.Minimize ? Runs.Max(run => run.Value) : Runs.Min(run => run.Value);

    /// <summary>The sample standard deviation; 0 for a single run.</summary>
    public double Deviation => Math.Sqrt(Runs.Sum(run => Math.Pow(run.Value - Mean.Value, 2)) / Math.Max(1, Runs.Count - 1));
}
