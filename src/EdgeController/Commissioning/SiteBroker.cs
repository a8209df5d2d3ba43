using EdgeController.Control.Sites;
using EdgeController.Service;
using EdgeController.Simulation.Hardware;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Commissioning;

/// <summary>The home's broker, for a command that may find the service running or stopped.</summary>
internal static class SiteBroker
{
    /// <summary>Hosts the embedded broker if nobody does, and otherwise joins it. The link is not started.</summary>
    public static async Task<HomeBroker> HostOrJoinAsync(Site site)
    {
        try
        {
            return await HomeBroker.OpenAsync(site, NullLogger.Instance);
        }
        catch (IOException)
        {
            return await JoinAsync(site);
        }
    }

    /// <summary>Never hosts a broker. The link is not started.</summary>
    public static Task<HomeBroker> JoinAsync(Site site)
    {
        Uri url = site.Mqtt.Url ?? new Uri($"mqtt://{Loopback.Towards(site.Mqtt.Listen) ?? site.Mqtt.Listen}");
        return HomeBroker.OpenAsync(site with { Mqtt = site.Mqtt with { Url = url } }, NullLogger.Instance);
    }
}
