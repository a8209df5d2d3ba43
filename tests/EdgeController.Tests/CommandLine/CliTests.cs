using EdgeController.Testing;

namespace EdgeController.Tests.CommandLine;

public sealed class CliTests
{
    [Theory]
    [InlineData("chek --config site.yaml", "'chek' is not a command. Did you mean 'check'?")]
    [InlineData("start", "Use one of: run, demo,")]
    [InlineData("check", "See 'edge-controller check --help'.")]
    [InlineData("community statement", "See 'edge-controller community statement --help'.")]
    public async Task WrongCommandLine_PointsToWhatWorks(string line, string advice)
    {
        Outcome outcome = await Product.RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(advice, outcome.Error);
    }
}
