using System.Text.Json.Nodes;
using System.Xml.Linq;
using EdgeController.Testing;

namespace EdgeController.Tests.Studies;

public class StudyCommandTests
{
    [Fact]
    public async Task Json_HoldsTheRowsAndProgressStaysOffStandardOutput()
    {
        var (status, output, error) = await Product.RunAsync("study", "peak-shifting", "--json");

        JsonArray rows = JsonNode.Parse(output)["results"].AsArray();
        Assert.Equal(0, status);
        Assert.Equal(["optimum", "threshold", "threshold", "threshold"], rows.Take(4).Select(row => (string)row["method"]));
        Assert.All(rows, row => Assert.InRange((double)row["mean"], (double)row["best"], (double)row["worst"]));
        Assert.Equal(("γ=0.65", 819), ((string)rows[1]["variant"], (double)rows[1]["figures"]["valley_kw"]));
        Assert.Contains("5 of 5 runs done", error);
    }

    [Fact]
    public async Task Hsvns_PrintsItsTableAndWritesCurvesAndAChart()
    {
        using var folder = new TempFolder();

        var (status, output, _) = await Product.RunAsync(
            "study", "hsvns", "--runs", "2", "--evaluations", "500", "--houses", "6", "--renewables-percent", "50",
            "--curves", folder.PathOf("curves.csv"), "--chart", folder.PathOf("chart.svg"));

        Assert.Equal(0, status);
        Assert.Contains("6 houses, 50% renewables", output);
        Assert.Matches(@"method +runs +best +mean +worst +deviation +seconds .*\noptimum \(bound\) +1 .*\nhsvns +2 ", output);
        string[] curves = File.ReadAllLines(folder.PathOf("curves.csv"));
        Assert.Equal("case,method,variant,evaluations,mean", curves[0]);
        Assert.StartsWith("\"6 houses, 50% renewables\",ga,,500,", curves[^1]);
        string[] texts = [.. XElement.Load(folder.PathOf("chart.svg")).Elements().Select(element => element.Value)];
        Assert.Empty(new[] { "optimum (bound)", "hsvns", "hs", "vns", "ga" }.Except(texts));
    }

    [Fact]
    public async Task Hsvns_RepeatsItselfUntilTheSeedOrTheAdjustmentChanges()
    {
        static async Task<double> ProfitAsync(params string[] options)
        {
            var (_, output, _) =
                await Product.RunAsync(["study", "hsvns", "--runs", "1", "--evaluations", "2000", "--json", .. options]);
            return (double)JsonNode.Parse(output)["results"][1]["mean"];
        }

        double usual = await ProfitAsync();

        Assert.Equal(usual, await ProfitAsync("--seed", "1", "--adjustment", "both"));
        Assert.NotEqual(usual, await ProfitAsync("--seed", "2"));
        Assert.NotEqual(usual, await ProfitAsync("--adjustment", "class"));
    }

    [Theory]
    [InlineData("hsvn", "Did you mean 'hsvns'?")]
    [InlineData("hsvns --houses 151", "--houses takes a whole number from 5 to 150, not '151'.")]
    [InlineData("hsvns --runs many", "--runs takes a whole number from 1 to 1000, not 'many'.")]
    [InlineData("hsvns --adjustment 7", "--adjustment takes both, hour or class, not '7'.")]
    [InlineData("ev-charging --houses 10", "--houses has no meaning for the study 'ev-charging'.")]
    [InlineData("peak-shifting --chart chart.svg", "--chart has no meaning for the study 'peak-shifting'.")]
    [InlineData("hsvns --curves no-such-folder/curves.csv", "there is no such folder")]
    [InlineData("hsvns --chart .", "--chart takes the name of a file")]
    public async Task BadUsage_IsRefusedBeforeAnythingRuns(string arguments, string message)
    {
        var (status, output, error) = await Product.RunAsync(["study", .. arguments.Split(' ')]);

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(message, error);
        Assert.DoesNotContain("runs done", error);
    }
}
