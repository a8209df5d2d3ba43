using System.Net;
using System.Net.Sockets;

namespace EdgeController.Benchmarks.Communities;

/// <summary>Passes connections on to a port on loopback, and counts their bytes.</summary>
internal sealed class TrafficMeter : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly long[] _bytes = new long[2];

    public TrafficMeter(int target)
    {
        _listener.Start();
        OnOwnThread(() => Relay(target));
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public string Counts => $"{_bytes[1] / 1e6:0.00} MB in, {_bytes[0] / 1e6:0.00} MB out";

    public void Dispose() => _listener.Dispose();

    // The members' planning fills the thread pool for seconds on end, and must not delay the coordinator's link.
    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private void Relay(int target)
    {
        while (true)
        {
            using TcpClient client = _listener.AcceptTcpClient(), server = new() { NoDelay = true };
            client.NoDelay = true;
            server.Connect(IPAddress.Loopback, target);
            (Stream near, Stream far) = (client.GetStream(), server.GetStream());
            Task.WaitAny(OnOwnThread(() => Copy(near, far, 0)), OnOwnThread(() => Copy(far, near, 1)));
        }
    }

    private void Copy(Stream from, Stream to, int direction)
    {
        byte[] buffer = new byte[65536];
        while (from.Read(buffer) is > 0 and var count)
        {
            _bytes[direction] += count;
            to.Write(buffer, 0, count);
        }
    }
}
