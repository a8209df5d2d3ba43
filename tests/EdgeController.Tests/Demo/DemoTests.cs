using EdgeController.Testing;

namespace EdgeController.Tests.Demo;

public class DemoTests
{
    [Fact]
    public async Task Demo_Trades_AndPrintsTheBillsWhenStopped()
    {
        await using RunningProgram demo = Product.Start("demo", "--homes", "3", "--listen", $"127.0.0.1:{Ports.Free()}");

        await Eventually.TrueAsync(() =>
            demo.HasExited || (demo.Out.Contains("trade: bought") && demo.Out.Contains("trade: sold")));
        Outcome outcome = await demo.SignalAsync("TERM");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Matches(@"Paid +Saved.*\nmaple-1 +-?\d+\.\d\d.*\nbirch-2 .*\ncedar-3 ", outcome.Out);
    }

    [Theory]
    [InlineData("--homes", "0")]
    [InlineData("--speed", "-1")]
    [InlineData("--mqtt", "localhost")]
    [InlineData("--listen", "8080")]
    public async Task WrongOption_IsNamed(string option, string value)
    {
        Outcome outcome = await Product.RunAsync("demo", option, value);

        Assert.Equal(2, outcome.Status);
        Assert.StartsWith(option, outcome.Error);
    }
}
