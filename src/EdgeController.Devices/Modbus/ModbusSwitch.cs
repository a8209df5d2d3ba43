using EdgeController.Control.Hardware;
using EdgeController.Devices.Modbus.Writing;
using EdgeController.Devices.ModbusProfiles;

namespace EdgeController.Devices.Modbus;

internal sealed class ModbusSwitch(RoleParts parts) : DeviceRole(ModbusRole.Switch, parts), ISwitch
{
    public ApplianceReading Read() => new(Fresh(Quantity.On) is { } state ? state != 0 : null, PowerW: null);

    public void Set(bool on) => Want(new Wish(on ? CommandKind.SwitchOn : CommandKind.SwitchOff));

    public override bool IsPlausible(Quantity quantity, double value) => true;
}
