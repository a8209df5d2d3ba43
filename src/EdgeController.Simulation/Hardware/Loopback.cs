using System.Net;
using System.Net.Sockets;
using EdgeController.Files.Values;

namespace EdgeController.Simulation.Hardware;

/// <summary>The simulator talks to this machine alone, so that made-up readings never reach a real home.</summary>
internal static class Loopback
{
    /// <summary>The loopback address that a URL names, or null if it names another host.</summary>
    public static IPAddress? Of(Uri url) => url.IdnHost == "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(url.IdnHost, out IPAddress? host) && IPAddress.IsLoopback(host) ? host
        : null;

    /// <summary>Where a server of the controller is reached on loopback, or null if it is not, or has no fixed port.</summary>
    public static ListenAddress? Towards(ListenAddress listen) => listen switch
    {
        { Port: 0 } => null,
        { IsLoopback: true } => listen,
        _ when listen.Host.Equals(IPAddress.Any) || listen.Host.Equals(IPAddress.IPv6Any) => listen with
        {
            Host = listen.Host.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback,
        },
        _ => null,
    };
}
