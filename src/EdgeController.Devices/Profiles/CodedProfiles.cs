using EdgeController.Control.Sites;

namespace EdgeController.Devices.Profiles;

/// <summary>The profiles that are code and not data.</summary>
internal static class CodedProfiles
{
    private const string KeepsLevel = "It stays as it is until 'safe' runs.";

    public static DeviceProfile Gpio { get; } =
        new("gpio", Protocol.Gpio, "A relay, contact or button on a pin", [Role.Switch, Role.Dimming, Role.Button], KeepsLevel);

    public static DeviceProfile SgReady { get; } =
        new("sg-ready", Protocol.Gpio, "A heat pump's two SG-Ready contacts, on relays at two pins", [Role.Switch], KeepsLevel);

    public static DeviceProfile Pcf8574 { get; } =
        new("pcf8574", Protocol.I2c, "A relay on a PCF8574 board", [Role.Switch], KeepsLevel);

    public static DeviceProfile Mcp23017 { get; } =
        new("mcp23017", Protocol.I2c, "A relay on an MCP23017 board", [Role.Switch], KeepsLevel);

    public static DeviceProfile Ocpp { get; } =
        new("ocpp", Protocol.Ocpp, "A wallbox with OCPP 1.6J", [Role.Charger], "It goes to the safe current within 3m.");

    public static IReadOnlyList<DeviceProfile> All { get; } = [Gpio, SgReady, Pcf8574, Mcp23017, Ocpp];

    public static bool Is(this DeviceSettings device, DeviceProfile profile) =>
        device.Profile.Equals(profile.Name, StringComparison.OrdinalIgnoreCase);
}
