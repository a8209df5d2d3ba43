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

        if (HasRegisterDriver(model))
        {
            return new RaspberryPi3Driver();
        }

        // Bookworm has libgpiod 1, trixie only libgpiod 2.
        return System.Runtime.InteropServices.NativeLibrary.TryLoad("libgpiod.so.2", out _)
            ? new LibGpiodDriver(HeaderChip(LibGpiodDriver.GetAvailableChips()))
            : new LibGpiodV2Driver(HeaderChip(LibGpiodV2Driver.GetAvailableChips()));
    }

    /// <summary>Up to the Pi 4 the pins are the processor's own, and need no library.</summary>
    public static bool HasRegisterDriver(string model) =>
        model.Split(' ', '\0').Any(word => word is "3" or "3+" or "4" or "400" or "Zero");

    /// <summary>The header's chip has changed its number between kernels, but not its label.</summary>
    public static int HeaderChip(IEnumerable<GpioChipInfo> chips) =>
        chips.FirstOrDefault(chip => chip.Label is "pinctrl-rp1" or "pinctrl-bcm2711" or "pinctrl-bcm2835")?.Id
        ?? throw new IOException("no GPIO chip of the pin header can be opened");
}
