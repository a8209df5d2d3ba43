using EdgeController.Devices.Modbus.Wire;

namespace EdgeController.Devices.Tests.Modbus;

/// <summary>A device whose answers a test writes.</summary>
internal sealed class Script(Func<ModbusRequest, ushort[]> answer) : IModbus
{
    public Task<ushort[]> SendAsync(ModbusRequest request, CancellationToken stop) => Task.FromResult(answer(request));
}
