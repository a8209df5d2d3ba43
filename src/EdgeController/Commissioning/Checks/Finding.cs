namespace EdgeController.Commissioning.Checks;

internal enum Verdict
{
    Ok,

    /// <summary>Worth knowing, or not tried; no reason to fail the check.</summary>
    Note,
    Problem,
}

/// <summary>One row of a check.</summary>
/// <param name="Advice">For a note or a problem: whole sentences, with the likely cure.</param>
internal sealed record Finding(string Subject, Verdict Verdict, string Reading, string? Advice = null)
{
    public static Finding Of(string subject, string reading, string? problem) =>
        new(subject, problem is null ? Verdict.Ok : Verdict.Problem, reading, problem);
}
