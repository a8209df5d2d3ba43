using System.Text.Json;
using EdgeController.Devices.ModbusProfiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Devices.Tests.Modbus;
using EdgeController.Simulation.Modbus;
using EdgeController.Testing;

namespace EdgeController.Devices.Tests.SunSpec;

/// <summary>Our offsets against the SunSpec Alliance's model definitions.</summary>
public class SunSpecDefinitionTests
{
    [Theory]
    [InlineData(101, "ac_w=W dc_w=DCW produced=WH state=St"), InlineData(102, "ac_w=W"), InlineData(103, "ac_w=W")]
    [InlineData(111, "ac_w=W dc_w=DCW produced=WH state=St"), InlineData(112, "ac_w=W"), InlineData(113, "ac_w=W")]
    [InlineData(701, "ac_w=W produced=TotWhInj state=InvSt")]
    [InlineData(201, "meter_w=W meter_a1=AphA meter_v1=PhVphA"), InlineData(202, "meter_w2=WphB")]
    [InlineData(203, "meter_w=W meter_w1=WphA meter_w3=WphC meter_a3=AphC meter_v3=PhVphC"), InlineData(204, "meter_w=W")]
    [InlineData(211, "meter_w=W"), InlineData(213, "meter_w=W meter_w1=WphA meter_w3=WphC meter_a3=AphC meter_v3=PhVphC")]
    [InlineData(713, "level=SoC"), InlineData(802, "level=SoC pack_w=W")]
    [InlineData(123, "limit_percent=WMaxLimPct limit_revert=WMaxLimPct_RvrtTms limit_enabled=WMaxLim_Ena")]
    [InlineData(124, "level=ChaState storage_mode=StorCtl_Mod discharge_rate=OutWRte charge_rate=InWRte")]
    [InlineData(124, "storage_revert=InOutWRte_RvrtTms grid_charging=ChaGriSet")]
    public async Task Register_LiesAtItsPointWithItsScaleFactor(int id, string pairs)
    {
        Point[] points = PointsOf(id);
        var chain = new SunSpecChain();
        int length = points.Sum(point => point.Size) - 2, address = chain.Add(id, new string('z', length));
        chain.Set(address + 2, [.. Enumerable.Repeat(1.0, length)]);

        ModbusProfile map = SunSpecMap.Of(
            await SunSpecDevice.DiscoverAsync(chain.Image, 1, default), Rig.ProfileNamed("sunspec"),
            new() { Profile = "sunspec" });

        foreach (string[] pair in pairs.Split(' ').Select(pair => pair.Split('=')))
        {
            (Register register, Point point) = (map.Registers[pair[0]], points.Single(point => point.Name == pair[1]));
            Assert.Equal((point.Offset, point.Size), (register.Address - address, register.Size));
            Assert.Equal(point.Type.StartsWith("int", StringComparison.Ordinal), register.Type == RegisterType.S16);
            Assert.True(register.Scale == 10 || points.SingleOrDefault(factor =>
                factor.Name == point.Factor)?.Offset == register.ScaleFactorAddress - address);
        }
    }

    [Theory, InlineData(1), InlineData(103), InlineData(120), InlineData(123), InlineData(124), InlineData(203)]
    public void SimulatedModel_HasItsLengthAndThePatternOfEachPointThatItLacks(int id)
    {
        Point[] points = PointsOf(id);
        using var rig = new Rig("sunspec");
        int address = rig.ModelAt(id);

        Assert.Equal(points.Sum(point => point.Size) - 2, rig.Peek(address + 1)[0]);
        Assert.All(points, point => Assert.NotEqual(
            point.Type is "int16" or "pad" ? 0xFFFF : point.Type == "sunssf" ? 0x7FFF : 0x8000,
            rig.Peek(address + point.Offset)[0]));
    }

    private static Point[] PointsOf(int id)
    {
        using var model = JsonDocument.Parse(File.ReadAllText(Repository.Shared($"data/sunspec/models/model_{id}.json")));
        List<Point> points = [];
        foreach (JsonElement point in model.RootElement.GetProperty("group").GetProperty("points").EnumerateArray())
        {
            points.Add(new Point(
                point.GetProperty("name").GetString(),
                point.GetProperty("type").GetString(),
                points.Sum(earlier => earlier.Size),
                point.GetProperty("size").GetInt32(),
                point.TryGetProperty("sf", out JsonElement factor) ? factor.ToString() : null));
        }

        return [.. points];
    }

    private sealed record Point(string Name, string Type, int Offset, int Size, string Factor);
}
