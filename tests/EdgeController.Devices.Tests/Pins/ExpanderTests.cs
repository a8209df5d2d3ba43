using System.Device.I2c;
using EdgeController.Devices.Pins;

namespace EdgeController.Devices.Tests.Pins;

public sealed class ExpanderTests
{
    // Pins 0 and 1 are active-low relays, pin 2 is an active-high one.
    private static readonly Dictionary<int, bool> Resting = new() { [0] = true, [1] = true, [2] = false };

    [Fact]
    public void Pcf8574_FirstWriteHasEveryRelayAtRest()
    {
        var chip = new Chip();
        using var pins = new Pcf8574Pins(() => chip, Resting);
        pins.Drive(0, high: true);
        pins.Drive(1, high: false);

        Assert.Equal([0b1111_1011, 0b1111_1001], chip.Bytes);
    }

    [Fact]
    public void Mcp23017_OpensWithoutAPulse_AndRecoversFromAReset()
    {
        var chip = new Chip();
        using var pins = new Mcp23017Pins(() => chip, Resting);
        pins.Drive(0, high: true);
        Assert.Equal(0b100, chip.EverDrivenLow);

        pins.Drive(1, high: false);
        chip.Reset();
        pins.Drive(0, high: true);
        Assert.Equal(0b110, chip.DrivenLow);
        Assert.Equal(0b110, chip.EverDrivenLow);
    }

    [Fact]
    public void MissingBus_IsAnErrorWithACure()
    {
        using var pins = new Pcf8574Pins(() => throw new UnauthorizedAccessException("no bus"), Resting);

        Assert.Contains("raspi-config", Assert.Throws<IOException>(() => pins.Drive(0, true)).Message);
    }

    [Fact]
    public void BoardThatTheRegisterDriverDoesNotKnow_IsLookedForAmongTheChips()
    {
        Assert.SkipWhen(
            !OperatingSystem.IsLinux() || Directory.GetFiles("/dev", "gpio*").Length > 0, "It needs Linux with no pins.");

        Assert.Contains("no GPIO chip", Assert.Throws<IOException>(BoardDriver.OfAnyPi).Message);
    }

    [Fact]
    public void HeaderChip_IsFoundByItsLabel() => Assert.Equal(
        4, BoardDriver.HeaderChip([new(0, "gpiochip0", "gpio-brcmstb@107d508500", 32), new(4, "gpiochip4", "pinctrl-rp1", 54)]));

    /// <summary>Takes bare bytes as a PCF8574 does, and has the registers of an MCP23017's port A.</summary>
    private sealed class Chip : I2cDevice
    {
        private const int Direction = 0x00;
        private const int Port = 0x12;
        private const int Latch = 0x14;

        private readonly byte[] _registers = new byte[0x16];

        public Chip() => Reset();

        public List<int> Bytes { get; } = [];

        public int DrivenLow => ~_registers[Direction] & ~_registers[Latch] & 0xFF;

        public int EverDrivenLow { get; private set; }

        public override I2cConnectionSettings ConnectionSettings { get; } = new(1, 0x20);

        public void Reset()
        {
            Array.Clear(_registers);
            _registers[Direction] = _registers[Direction + 1] = 0xFF;
        }

        public override void WriteByte(byte value) => Bytes.Add(value);

        public override void Read(Span<byte> buffer) => buffer.Clear();

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            buffer[1..].CopyTo(_registers.AsSpan(buffer[0] is Port or Port + 1 ? buffer[0] + 2 : buffer[0]));
            EverDrivenLow |= DrivenLow;
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            _registers.AsSpan(writeBuffer[0], readBuffer.Length).CopyTo(readBuffer);
    }
}
