using EdgeController.Control.Sites;
using EdgeController.Devices.Wiring;
using EdgeController.Files.Yaml;
using EdgeController.Forecasting;
using EdgeController.HomeAssistant;

namespace EdgeController.Sites;

/// <summary>Reads a site file, and applies every part's rules to it.</summary>
internal static class SiteFile
{
    public static Site Load(string path) => YamlFile.Read<Site>(path, Check);

    private static void Check(Site site, Mistakes mistakes)
    {
        SiteRules.Check(site, mistakes);
        MembershipSettings.Check(site, mistakes);
        DeviceRules.Check(site, mistakes);
        ForecastingRules.Check(site, mistakes);
        site.Web.Check(mistakes);
        Discovery.Check(site.Mqtt, mistakes);
    }
}
