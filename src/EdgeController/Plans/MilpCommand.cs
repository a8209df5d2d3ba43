using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeController.CommandLine;
using EdgeController.Files;
using EdgeController.Planning.Milp;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Plans;

/// <summary>One line on the child's standard input. It answers with a <see cref="MilpResult"/> on one line.</summary>
/// <param name="Options">At the time limit, counted from the child's start, the parent kills it.</param>
internal sealed record MilpRequest(int Version, HomeProblem Problem, MilpOptions Options)
{
    public const int CurrentVersion = 1;

    /// <summary>Limits and quantities may be infinite.</summary>
    public static JsonSerializerOptions Format { get; } =
        new(Json.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
}

/// <summary>The child's side of <see cref="MilpProcess"/>.</summary>
internal static class MilpCommand
{
    public const string Name = "solve-milp";

    public static Command Create()
    {
        var command = new Command(Name, "Solve one MILP for the process that started this one.") { Hidden = true };
        command.SetAction(parsed => Run(Terminal.Of(parsed)));
        return command;
    }

    private static int Run(Terminal terminal)
    {
        using var self = Process.GetCurrentProcess();
        GiveWay(self);
        using var input = new StreamReader(Console.OpenStandardInput());
        MilpRequest request = ReadRequest(input.ReadLine());

        // The parent holds the pipe open for as long as it lives. An orderly exit would wait for the native solver.
        new Thread(() =>
        {
            Console.OpenStandardInput().CopyTo(Stream.Null);
            Process.GetCurrentProcess().Kill();
        })
        { IsBackground = true }.Start();

        // Answering takes about as long as starting did, and the solver looks at its clock only now and then.
        TimeSpan starting = DateTime.Now - self.StartTime, limit = request.Options.TimeLimit;
        TimeSpan left = (0.9 * limit) - TimeSpan.FromSeconds(Math.Clamp(2 * starting.TotalSeconds, 0, 0.6 * limit.TotalSeconds));
        try
        {
            terminal.Out.WriteLine(JsonSerializer.Serialize(
                MilpSolver.Solve(request.Problem, request.Options with { TimeLimit = left }), MilpRequest.Format));
            return ExitStatus.Done;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            terminal.Error.WriteLine($"the solver cannot be loaded: {error.GetBaseException().Message}");
            return ExitStatus.Failed;
        }
    }

    // On Linux this lowers the main thread, which runs the solver, and the threads that it starts.
    private static void GiveWay(Process self)
    {
        try
        {
            self.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Win32Exception)
        {
            // The priority is lower already, or a sandbox forbids the call.
        }
    }

    private static MilpRequest ReadRequest(string? line)
    {
        try
        {
            if (JsonSerializer.Deserialize<MilpRequest>(line ?? "", MilpRequest.Format)
                is { Version: MilpRequest.CurrentVersion } request)
            {
                return request;
            }
        }
        catch (JsonException)
        {
            // Refused below, like a request of another version.
        }

        throw new InputException(
            $"{Name} takes requests only from this version of edge-controller. To plan a scenario, use 'plan'.");
    }
}
