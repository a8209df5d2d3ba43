using System.ComponentModel;
using EdgeController.Files.Values;
using EdgeController.Mqtt;

namespace EdgeController.Control.Sites;

/// <summary>With a URL, the broker to use. Without one, the embedded broker and the login that it asks for.</summary>
internal sealed record MqttSettings : BrokerLogin
{
    [Description("Where the embedded broker listens if there is no url. Anywhere but loopback needs a password.")]
    public ListenAddress Listen { get; init; } = ListenAddress.Loopback(1883);

    [Description("Whether to announce the home to Home Assistant.")]
    public bool Discovery { get; init; } = true;

    [Description("The first level of Home Assistant's discovery topics.")]
    public string DiscoveryPrefix { get; init; } = "homeassistant";
}
