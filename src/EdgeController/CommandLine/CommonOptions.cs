using System.CommandLine;

namespace EdgeController.CommandLine;

/// <summary>Options that several commands share.</summary>
internal static class CommonOptions
{
    public static Option<string> SiteFile() =>
        new("--config") { Description = "The site file.", HelpName = "SITE", Required = true };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON, and nothing else, on standard output." };
}
