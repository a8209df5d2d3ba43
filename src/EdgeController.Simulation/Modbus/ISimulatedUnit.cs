using EdgeController.Devices.Modbus.Wire;

namespace EdgeController.Simulation.Modbus;

/// <summary>A simulated device's registers, tied to a home's physics.</summary>
internal interface ISimulatedUnit
{
    RegisterImage Image { get; }

    /// <summary>
    /// Puts the present measurements into the registers, or with <paramref name="blank"/> the patterns for no value.
    /// </summary>
    void Measure(bool blank);

    /// <exception cref="ModbusException">The device refuses these values.</exception>
    void Write(ModbusRequest request);

    /// <summary>Lets timers run out, and has the physics follow the control registers.</summary>
    void Act();
}
