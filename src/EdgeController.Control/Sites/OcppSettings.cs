using System.ComponentModel;
using EdgeController.Files.Values;

namespace EdgeController.Control.Sites;

internal sealed record OcppSettings
{
    [Description("Where wallboxes dial in. For one on the home's network, write 0.0.0.0:8887.")]
    public ListenAddress Listen { get; init; } = ListenAddress.Loopback(8887);
}
