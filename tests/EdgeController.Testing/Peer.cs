using System.Diagnostics;
using Xunit;

namespace EdgeController.Testing;

/// <summary>Other people's programs that some tests talk to.</summary>
public static class Peer
{
    /// <summary>The path of a program. If it is missing the test is skipped, or under CI=true fails.</summary>
    public static string Require(string program)
    {
        string path = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin".Split(':')
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        RequireThat(path is not null, $"{program} is not installed");
        return path;
    }

    public static void RequireThat(bool isThere, string reason)
    {
        Assert.True(isThere || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Assert.SkipUnless(isThere, reason);
    }

    /// <summary>Runs a program to its end.</summary>
    public static async Task<Outcome> RunAsync(string program, params string[] arguments)
    {
        await using var process = new RunningProgram(new ProcessStartInfo(program, arguments));
        return await process.EndAsync();
    }
}

public sealed record Outcome(int Status, string Out, string Error);
