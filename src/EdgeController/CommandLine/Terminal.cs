using System.CommandLine;

namespace EdgeController.CommandLine;

/// <summary>
/// Where a command writes: results to <paramref name="Out"/>; errors, logs and progress to <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public static Terminal System => new(Console.Out, Console.Error);

    /// <summary>Whether results go to a person's screen, which can be redrawn, and not to a pipe.</summary>
    public bool OutIsScreen => Out == Console.Out && !Console.IsOutputRedirected;

    public bool ErrorIsScreen => Error == Console.Error && !Console.IsErrorRedirected;

    public static Terminal Of(ParseResult parsed) =>
        new(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
}
