using EdgeController.Testing;

namespace EdgeController.Tests.Packaging;

public class UnitFileTests
{
    private const string Controller = "edge-controller.service";
    private const string Coordinator = "edge-controller-community.service";

    [Theory]
    [InlineData(Controller)]
    [InlineData(Coordinator)]
    public async Task Unit_PassesSystemdsVerificationWithoutRemark(string unit)
    {
        // The program is not installed here, and systemd wants to see a file that it could start.
        using var folder = new TempFolder();
        string copy = folder.Write(unit, File.ReadAllText(PathOf(unit)).Replace("/usr/bin/edge-controller", "/bin/true"));

        Outcome outcome =
            await Peer.RunAsync(Peer.Require("systemd-analyze"), "verify", "--man=no", "--recursive-errors=no", copy);

        Assert.Equal(new Outcome(0, "", ""), outcome);
    }

    [Theory]
    [InlineData(Controller)]
    [InlineData(Coordinator)]
    public async Task Unit_HasAnExposureOfAtMostAQuarter(string unit)
    {
        Outcome outcome =
            await Peer.RunAsync(Peer.Require("systemd-analyze"), "security", "--offline=true", "--threshold=25", PathOf(unit));

        Assert.True(outcome.Status == 0, outcome.Out + outcome.Error);
    }

    [Theory]
    [InlineData(Controller, "ExecStart", "run")]
    [InlineData(Controller, "ExecStopPost", "safe")]
    [InlineData(Coordinator, "ExecStart", "community")]
    public async Task Command_IsOneThatTheProgramTakes(string unit, string key, string command)
    {
        using var folder = new TempFolder();
        string[] arguments = Assert.Single(Settings(unit)[key]).Replace("/etc/edge-controller", folder.Root).Split(' ')[1..];

        Outcome outcome = await Product.RunAsync(arguments);

        // It gets as far as looking for its file.
        Assert.Equal(command, arguments[0]);
        Assert.StartsWith(folder.Root, outcome.Error);
    }

    [Theory]
    [InlineData("PrivateDevices")]
    [InlineData("PrivateUsers")]
    [InlineData("DeviceAllow")]
    [InlineData("DevicePolicy")]
    [InlineData("ProtectClock")]
    [InlineData("ProcSubset")]
    [InlineData("MemoryDenyWriteExecute")]
    public void Controller_HasNoHardeningThatShutsOutItsHardware(string key) => Assert.Empty(Settings(Controller)[key]);

    private static string PathOf(string unit) => Repository.PathOf($"systemd/{unit}");

    private static ILookup<string, string> Settings(string unit) => File.ReadLines(PathOf(unit))
        .Select(line => line.Split('=', 2))
        .Where(parts => parts.Length == 2)
        .ToLookup(parts => parts[0], parts => parts[1]);
}
