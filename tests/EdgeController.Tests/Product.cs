using System.Diagnostics;
using EdgeController.CommandLine;
using EdgeController.Testing;

namespace EdgeController.Tests;

/// <summary>The program, as its users call it.</summary>
internal static class Product
{
    /// <summary>Runs a command to its end, inside the test's process.</summary>
    public static async Task<Outcome> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int status = await Cli.RunAsync(arguments, new Terminal(output, error));
        return new Outcome(status, output.ToString(), error.ToString());
    }

    /// <summary>Starts a command in a process of its own.</summary>
    public static RunningProgram Start(params string[] arguments) => new(StartInfo(arguments));

    public static ProcessStartInfo StartInfo(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "edge-controller.dll"), .. arguments]);
}
