using Microsoft.Extensions.Logging;

namespace EdgeController.Status;

/// <summary>Logs a line when the reason or a problem changes, not one for each cycle.</summary>
internal sealed class ChangeLog(ILogger log)
{
    /// <summary>A passing cloud may change the reason every few seconds.</summary>
    private static readonly TimeSpan ReasonGap = TimeSpan.FromSeconds(30);

    private Dictionary<string, string> _problems = [];
    private string? _reason;
    private TimeSpan _reasonAt = -ReasonGap;

    public void Note(HomeStatus status, TimeSpan uptime)
    {
        if (status.Reason != _reason && uptime - _reasonAt >= ReasonGap)
        {
            (_reason, _reasonAt) = (status.Reason, uptime);
            log.LogInformation("{Reason}", status.Reason);
        }

        // A problem whose figures change is still the same problem.
        var problems = status.Problems.DistinctBy(WithoutFigures).ToDictionary(WithoutFigures);
        foreach (string key in problems.Keys.Except(_problems.Keys))
        {
            log.LogWarning("{Problem}", problems[key]);
        }

        foreach (string key in _problems.Keys.Except(problems.Keys))
        {
            log.LogInformation("Over: {Problem}", _problems[key]);
        }

        _problems = problems;
    }

    private static string WithoutFigures(string text) => string.Concat(text.Where(letter => !char.IsAsciiDigit(letter) && letter != '.'));
}
