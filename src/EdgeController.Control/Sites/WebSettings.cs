using System.ComponentModel;
using EdgeController.Files.Values;

namespace EdgeController.Control.Sites;

internal sealed record WebSettings
{
    [Description("Where the page is served. Anywhere but loopback needs a password.")]
    public ListenAddress Listen { get; init; } = ListenAddress.Loopback(8080);

    [Description("The password for the page and the API.")]
    public Secret? Password { get; init; }
}
