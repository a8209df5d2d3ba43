using EdgeController.Control.Sites;
using EdgeController.Devices.Modbus;
using EdgeController.Devices.ModbusProfiles;
using EdgeController.Devices.MqttProfiles;
using EdgeController.Files.Values;
using EdgeController.Files.Yaml;

namespace EdgeController.Devices.Profiles;

internal enum Protocol
{
    Modbus,
    Mqtt,
    Gpio,
    I2c,
    Ocpp,
}

/// <summary>A kind of device, whatever its protocol.</summary>
internal sealed record DeviceProfile(
    string Name, Protocol Protocol, string Description, IReadOnlyList<Role> Roles, string IfControllerDies)
{
    public ModbusProfile? Modbus { get; private init; }

    public MqttProfile? Mqtt { get; private init; }

    public IReadOnlyList<string> Commands => Modbus?.CommandNames
        ?? (Roles.Contains(Role.Switch) ? ["on", "off"]
        : !Roles.Contains(Role.Charger) ? []
        : Mqtt is { CanDischarge: true } ? ["charge", "discharge"] : ["charge"]);

    public static DeviceProfile Of(string name, ModbusProfile profile) => new(
        name,
        Protocol.Modbus,
        profile.Description,
        [.. Enum.GetValues<Role>().Where(role => ModbusRoleOf(role) is { } same && profile.Serves(same))],
        profile.IfControllerDies)
    {
        Modbus = profile,
    };

    public static DeviceProfile Of(string name, MqttProfile profile) =>
        new(name, Protocol.Mqtt, profile.Description, profile.Roles, Fate(profile)) { Mqtt = profile };

    public static ModbusRole? ModbusRoleOf(Role role) => role switch
    {
        Role.Meter => ModbusRole.Meter,
        Role.Generator => ModbusRole.Generator,
        Role.Battery => ModbusRole.Battery,
        Role.Switch => ModbusRole.Switch,
        _ => null,
    };

    /// <summary>
    /// The properties of <see cref="DeviceSettings"/> that must be given in a role, and all that have an effect.
    /// </summary>
    public (string[] Needed, string[] Allowed) KeysIn(Role role)
    {
        string[] pin = [nameof(DeviceSettings.Pin)];
        string[] login = [nameof(DeviceSettings.ChargePointId), nameof(DeviceSettings.Password)];
        string[] pair = [.. pin, nameof(DeviceSettings.BlockPin)];
        return Protocol switch
        {
            Protocol.Modbus => ([], [.. ModbusRules.Keys]),
            Protocol.Mqtt => MqttKeys(Mqtt!, role),
            Protocol.Ocpp => (login, [.. login, nameof(DeviceSettings.StaleAfter)]),
            Protocol.I2c =>
                (pin, [.. pin, nameof(DeviceSettings.ActiveLow), nameof(DeviceSettings.Bus), nameof(DeviceSettings.Address)]),
            _ when this == CodedProfiles.SgReady => (pair, [.. pair, nameof(DeviceSettings.ActiveLow)]),
            _ => (pin, [.. pin, nameof(DeviceSettings.ActiveLow)]),
        };
    }

    private static (string[] Needed, string[] Allowed) MqttKeys(MqttProfile profile, Role role)
    {
        static string Property(string key) =>
            SettingKey.Of(typeof(DeviceSettings)).First(known => known.Name == key).Property.Name;
        string[] used = profile.KeysUsed(role);
        string[] adjustments = role switch
        {
            Role.Meter or Role.Generator => [nameof(DeviceSettings.Scale), nameof(DeviceSettings.Invert)],
            Role.Battery => [nameof(DeviceSettings.Scale), nameof(DeviceSettings.Invert), nameof(DeviceSettings.PowerScale)],
            Role.Level => [nameof(DeviceSettings.Scale)],
            Role.Dimming => [nameof(DeviceSettings.Invert)],
            _ => [],
        };
        return (
            [.. used.Except(profile.Defaults.Keys).Select(Property)],
            [.. used.Select(Property), nameof(DeviceSettings.StaleAfter), .. adjustments]);
    }

    private static string Fate(MqttProfile profile) => (profile.Commands, profile.Timer) switch
    {
        ({ On.Count: 0, Power.Count: 0 }, _) => "Nothing: it is only read.",
        (_, null) => "It stays as it is until 'safe' runs.",
        ({ Power.Count: > 0 }, { } timer) => $"It goes to the safe current within {DurationText.Format(timer)}.",
        (_, { } timer) => $"Its own timer switches it off within {DurationText.Format(timer)}.",
    };
}
