using System.Net;
using System.Net.Sockets;

namespace EdgeController.Benchmarks.Communities;

/// <summary>Passes one client's connection on to a port on loopback, and counts its bytes.</summary>
internal sealed class TrafficMeter : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly long[] _bytes = new long[2];

    public TrafficMeter(int target)
    {
        _listener.Start();
        _ = RelayAsync(target);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public string Counts => $"{_bytes[1] / 1e6:0.00} MB in, {_bytes[0] / 1e6:0.00} MB out";

    public void Dispose() => _listener.Dispose();

    private async Task RelayAsync(int target)
    {
        using TcpClient client = await _listener.AcceptTcpClientAsync(), server = new() { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, target);
        await Task.WhenAny(
            CopyAsync(client.GetStream(), server.GetStream(), 0), CopyAsync(server.GetStream(), client.GetStream(), 1));
    }

    private async Task CopyAsync(Stream from, Stream to, int direction)
    {
        byte[] buffer = new byte[65536];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            _bytes[direction] += count;
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
