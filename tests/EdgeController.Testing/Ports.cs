using System.Net;
using System.Net.Sockets;

namespace EdgeController.Testing;

/// <summary>Loopback ports for servers that must know theirs before they start. Prefer port 0 where that works.</summary>
public static class Ports
{
    private const int First = 20_000;
    private const int BlockSize = 200;

    // Test processes run side by side. Each claims a block below the ephemeral range by listening on its first port.
    private static readonly TcpListener Claim = Enumerable.Range(0, 60).Select(n => TryListen(First + (n * BlockSize)))
        .First(l => l is not null);
    private static int _taken;

    public static int Free()
    {
        while (true)
        {
            int port = ((IPEndPoint)Claim.LocalEndpoint).Port + 1 + (Interlocked.Increment(ref _taken) % (BlockSize - 1));
            if (!IsListening(port))
            {
                return port;
            }
        }
    }

    /// <summary>Asks the system, and connects to nothing.</summary>
    public static bool IsListening(int port) =>
        System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Any(point => point.Port == port);

    private static TcpListener TryListen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException)
        {
            listener.Dispose();
            return null;
        }
    }
}
