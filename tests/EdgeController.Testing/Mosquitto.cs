using System.Diagnostics;
using Xunit;

namespace EdgeController.Testing;

/// <summary>A real Mosquitto on loopback.</summary>
public sealed class Mosquitto : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private RunningProgram _process;

    public int Port { get; private init; }

    public Uri Url => new($"mqtt://127.0.0.1:{Port}");

    /// <param name="configuration">Left out, anyone may connect. It must listen on <paramref name="port"/>.</param>
    public static async Task<Mosquitto> StartAsync(int? port = null, string configuration = null)
    {
        string program = Peer.Require("mosquitto");
        var broker = new Mosquitto { Port = port ?? Ports.Free() };
        configuration ??= $"listener {broker.Port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true";
        string file = broker._folder.Write("mosquitto.conf", $"user {Environment.UserName}\n{configuration}\n");
        broker._process = new RunningProgram(new ProcessStartInfo(program, ["-c", file]));
        await Eventually.TrueAsync(() => broker._process.HasExited || Ports.IsListening(broker.Port));
        Assert.False(broker._process.HasExited, broker._process.Error);
        return broker;
    }

    public async ValueTask DisposeAsync()
    {
        await _process.DisposeAsync();
        _folder.Dispose();
    }
}
