namespace EdgeController.Simulation.Modbus;

internal enum ModbusFault
{
    None,

    /// <summary>Requests are dropped.</summary>
    Silence,
    Reset,

    /// <summary>Requests are carried out, and answered after the client has given up.</summary>
    Late,
    Short,
    Garbled,

    /// <summary>Over Modbus TCP, each reply follows a repeat of the one before.</summary>
    StaleId,

    /// <summary>Over RTU, a byte of all ones follows each reply.</summary>
    StrayByte,
    Busy,
    Exception,

    /// <summary>Every measurement reads as "not implemented".</summary>
    NoValues,

    /// <summary>Writes are confirmed, and have no effect.</summary>
    IgnoredWrites,
}
