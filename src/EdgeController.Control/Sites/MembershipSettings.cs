using System.ComponentModel;
using EdgeController.Mqtt;

namespace EdgeController.Control.Sites;

internal sealed record MembershipSettings : BrokerLogin
{
    [Description("The community's name. It appears in MQTT topics.")]
    public required string Name { get; init; }
}
