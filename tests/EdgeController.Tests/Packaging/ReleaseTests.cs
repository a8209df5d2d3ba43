using EdgeController.CommandLine;
using EdgeController.Testing;

namespace EdgeController.Tests.Packaging;

public class ReleaseTests
{
    [Fact]
    public async Task Version_NamesTheReleaseAndTheCommit()
    {
        await using RunningProgram program = Product.Start("--version");

        Assert.Matches($@"^{Release.Version}\+([0-9a-f]{{40}}|unknown)\n$", (await program.EndAsync()).Out);
    }

    [Fact]
    public async Task ContainersSiteFile_IsValid()
    {
        var start = Product.StartInfo("check", "--offline", "--config", Repository.PathOf("packaging/compose/site.yaml"));
        start.Environment["MQTT_PASSWORD"] = start.Environment["WEB_PASSWORD"] = "only for this test";
        await using var program = new RunningProgram(start);

        Outcome outcome = await program.EndAsync();

        Assert.True(outcome.Status == 0, outcome.Out + outcome.Error);
    }
}
