using System.Security.Cryptography;
using EdgeController.Community.Protocol;
using EdgeController.Files.Values;
using EdgeController.Mqtt;

namespace EdgeController.Community.Setup;

/// <summary>The coordinator's embedded broker. If the members have passwords, it keeps each to its own topics.</summary>
internal static class CommunityBroker
{
    /// <returns>The broker, unless the file names another, and the coordinator's login.</returns>
    public static async Task<(EmbeddedBroker? Broker, BrokerLogin Login)> StartAsync(CommunitySettings community)
    {
        if (community.Mqtt.Url is not null)
        {
            string? user = community.Mqtt.Password is null ? community.Mqtt.Username : community.CoordinatorUser;
            return (null, community.Mqtt with { Username = user });
        }

        Secret password = community.Mqtt.Password ?? new Secret(RandomNumberGenerator.GetHexString(32));
        bool asksForLogins = community.Members.Any(member => member.Password is not null);
        EmbeddedBroker broker = await EmbeddedBroker.StartAsync(
            community.Mqtt.Listen, asksForLogins ? Access(community, password) : null);
        return (broker, new BrokerLogin { Url = broker.Url, Username = community.CoordinatorUser, Password = password });
    }

    private static BrokerAccess Access(CommunitySettings community, Secret coordinatorPassword)
    {
        string coordinator = community.CoordinatorUser;
        Dictionary<string, Secret?> passwords = community.Members.ToDictionary(member => member.Name, member => member.Password);
        passwords[coordinator] = coordinatorPassword;
        return new BrokerAccess((user, password) => passwords.GetValueOrDefault(user)?.Matches(password) ?? false)
        {
            MayPublish = (user, topic) => user == coordinator || Topics.WrittenBy(community.Name, user).Contains(topic),
            MaySubscribe = (user, filter) => user == coordinator || Topics.ReadBy(community.Name, user).Contains(filter),
        };
    }
}
