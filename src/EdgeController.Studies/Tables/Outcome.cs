using EdgeController.Studies.Searching;

namespace EdgeController.Studies.Tables;

/// <summary>What one run reached: the paper's objective, and further figures named with their units.</summary>
internal sealed record Outcome(double Value, params (string Name, double Value)[] Figures)
{
    /// <summary>Whether the value is a proven bound, which no solution need reach.</summary>
    public bool IsBound { get; init; }

    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    public double Seconds { get; init; }

    /// <summary>The mean of runs with the same figures and the same steps.</summary>
    public static Outcome Mean(IReadOnlyList<Outcome> runs) => new(
        runs.Average(run => run.Value),
        [.. runs[0].Figures.Select((figure, i) => (figure.Name, runs.Average(run => run.Figures[i].Value)))])
    {
        IsBound = runs.Any(run => run.IsBound),
        Curve = [.. runs[0].Curve.Select((point, i) => point with { Value = runs.Average(run => run.Curve[i].Value) })],
        Seconds = runs.Average(run => run.Seconds),
    };
}
