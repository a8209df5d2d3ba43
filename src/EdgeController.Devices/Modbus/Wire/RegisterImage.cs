namespace EdgeController.Devices.Modbus.Wire;

internal enum RegisterTable
{
    Holding,
    Input,
    Coil,
}

/// <summary>Registers in memory that answer like a device: only for the addresses that they have.</summary>
internal sealed class RegisterImage : IModbus
{
    private readonly Dictionary<(RegisterTable, int), ushort> _words = [];

    public static RegisterTable TableOf(ModbusFunction function) => function switch
    {
        ModbusFunction.ReadCoils or ModbusFunction.WriteCoil => RegisterTable.Coil,
        ModbusFunction.ReadInput => RegisterTable.Input,
        _ => RegisterTable.Holding,
    };

    public bool Has(RegisterTable table, int address, int count)
    {
        while (count > 0 && _words.ContainsKey((table, address + count - 1)))
        {
            count--;
        }

        return count == 0;
    }

    public ushort[] Get(RegisterTable table, int address, int count)
    {
        ushort[] words = new ushort[count];
        for (int i = 0; i < count; i++)
        {
            words[i] = _words.GetValueOrDefault((table, address + i));
        }

        return words;
    }

    public void Set(RegisterTable table, int address, params ReadOnlySpan<ushort> words)
    {
        for (int i = 0; i < words.Length; i++)
        {
            _words[(table, address + i)] = words[i];
        }
    }

    /// <summary>Makes these addresses exist, as zeros where they had no value.</summary>
    public void Cover(RegisterTable table, int address, int count) => Set(table, address, Get(table, address, count));

    public ushort[] Answer(ModbusRequest request)
    {
        RegisterTable table = TableOf(request.Function);
        if (!Has(table, request.Address, request.Count))
        {
            throw ModbusException.Rejected(ModbusException.IllegalAddress);
        }

        Set(table, request.Address, request.Values);
        return request.IsWrite ? [] : Get(table, request.Address, request.Count);
    }

    public Task<ushort[]> SendAsync(ModbusRequest request, CancellationToken stop) => Task.FromResult(Answer(request));
}
