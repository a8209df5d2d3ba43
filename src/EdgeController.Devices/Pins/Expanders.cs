using System.Device.I2c;
using Iot.Device.Mcp23xxx;

namespace EdgeController.Devices.Pins;

/// <summary>An I2C port expander. It is set up anew after a failure, as after a loose wire or a dip in its supply.</summary>
/// <param name="restingLevels">The safe level of every pin in use, so that setting up one pin never disturbs another.</param>
internal abstract class Expander(Func<I2cDevice> connect, IReadOnlyDictionary<int, bool> restingLevels) : IPinBank
{
    private const string Cure = "Check that I2C is on in raspi-config, and compare bus and address with 'i2cdetect -y 1'.";

    private I2cDevice? _chip;

    protected Dictionary<int, bool> Levels { get; } = new(restingLevels);

    public void Drive(int pin, bool high)
    {
        Levels[pin] = high;
        PinFailures.Translate(() => Write(_chip ??= connect()), Cure);
    }

    public void Probe() => PinFailures.Translate(() => (_chip ??= connect()).ReadByte(), Cure);

    public void Dispose() => _chip?.Dispose();

    protected abstract void Write(I2cDevice chip);

    protected int Mask(bool high) => Levels.Where(level => level.Value == high).Sum(level => 1 << level.Key);
}

/// <summary>
/// The library's binding for this chip starts by writing zero, which closes every active-low relay; so it is not used.
/// </summary>
internal sealed class Pcf8574Pins(Func<I2cDevice> connect, IReadOnlyDictionary<int, bool> restingLevels)
    : Expander(connect, restingLevels)
{
    // Pins that are not in use stay high, as after power-on.
    protected override void Write(I2cDevice chip) => chip.WriteByte((byte)~Mask(high: false));
}

internal sealed class Mcp23017Pins(Func<I2cDevice> connect, IReadOnlyDictionary<int, bool> restingLevels)
    : Expander(connect, restingLevels)
{
    private Mcp23017? _binding;

    // The binding's pin methods skip a write that equals their cache, and so miss a reset of the chip. Its registers do not.
    protected override void Write(I2cDevice chip)
    {
        _binding ??= new Mcp23017(chip);
        ushort levels = (ushort)Mask(high: true);
        ushort inputs = (ushort)~(levels | Mask(high: false));
        if (_binding.ReadUInt16(Register.OLAT) != levels || _binding.ReadUInt16(Register.IODIR) != inputs)
        {
            // The level first, then the direction: no pulse.
            _binding.WriteUInt16(Register.OLAT, levels);
            _binding.WriteUInt16(Register.IODIR, inputs);
        }
    }
}
