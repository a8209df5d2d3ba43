using System.Device.Gpio;
using System.Device.Gpio.Drivers;

namespace EdgeController.Devices.Pins;

/// <summary>
/// Picks the driver for the board. The library's own choice fails on a Pi 5 with libgpiod 2, or takes the wrong chip.
/// </summary>
internal static class BoardDriver
{
    private const string ModelFile = "/proc/device-tree/model";

    public static GpioDriver Open()
    {
        string model = File.Exists(ModelFile) ? File.ReadAllText(ModelFile) : "";
        if (!model.StartsWith("Raspberry Pi", StringComparison.Ordinal))
        {
            throw new IOException("this machine is not a Raspberry Pi; to try things out, set gpio.driver to simulated");
        }

        return OfAnyPi();
    }

    /// <summary>Up to the Pi 4 the pins are the processor's own, but that driver refuses a revision newer than itself.</summary>
    public static GpioDriver OfAnyPi()
    {
        if (GpioDriver.TryCreate(() => new RaspberryPi3Driver(), out RaspberryPi3Driver? registers))
        {
            return Started(registers);
        }

        // Bookworm has libgpiod 1, trixie only libgpiod 2.
        return System.Runtime.InteropServices.NativeLibrary.TryLoad("libgpiod.so.2", out _)
            ? new LibGpiodDriver(HeaderChip(LibGpiodDriver.GetAvailableChips()))
            : new LibGpiodV2Driver(HeaderChip(LibGpiodV2Driver.GetAvailableChips()));
    }

    /// <summary>The header's chip has changed its number between kernels, but not its label.</summary>
    public static int HeaderChip(IEnumerable<GpioChipInfo> chips) =>
        chips.FirstOrDefault(chip => chip.Label is "pinctrl-rp1" or "pinctrl-bcm2711" or "pinctrl-bcm2835")?.Id
        ?? throw new IOException("no GPIO chip of the pin header can be opened");

    // It opens its device file only when first asked about a pin, so a check that touches none would pass without access.
    private static RaspberryPi3Driver Started(RaspberryPi3Driver registers)
    {
        try
        {
            registers.GetAlternatePinMode(0);
        }
        catch (IOException)
        {
            // Only the first call also sets up interrupts, which fails without libgpiod. They are not used.
            registers.GetAlternatePinMode(0);
        }

        return registers;
    }
}
