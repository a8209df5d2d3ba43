using EdgeController.Devices.Modbus.Wire;

namespace EdgeController.Devices.Tests.Modbus;

public class ModbusUrlTests
{
    [Theory]
    [InlineData("modbus-tcp://Inverter.example", "modbus-tcp://inverter.example:502")]
    [InlineData("MODBUS-TCP://[::1]:1502/", "modbus-tcp://[::1]:1502")]
    [InlineData("modbus-rtu-tcp://127.0.0.1:8899", "modbus-rtu-tcp://127.0.0.1:8899")]
    [InlineData("modbus-rtu:///dev/ttyUSB0", "modbus-rtu:///dev/ttyUSB0?baud=9600")]
    [InlineData("modbus-rtu:///dev/ttyAMA0?parity=E&baud=2400&stop_bits=2",
        "modbus-rtu:///dev/ttyAMA0?baud=2400&parity=even&stop_bits=2")]
    public void Url_HasOneSpelling(string text, string expected) =>
        Assert.Equal(expected, ModbusUrl.Parse(new Uri(text)).ToString());

    [Theory]
    [InlineData("http://inverter.example", "not a Modbus scheme")]
    [InlineData("modbus-tcp://inverter.example/1", "the unit id goes apart")]
    [InlineData("modbus-rtu://dev/ttyUSB0", "three slashes")]
    [InlineData("modbus-rtu:///dev/ttyUSB0?baud=9601", "standard rate")]
    public void WrongUrl_SaysHowToWriteIt(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<FormatException>(() => ModbusUrl.Parse(new Uri(text))).Message);
}
