using System.Text;
using System.Text.Json.Nodes;
using EdgeController.Testing;

namespace EdgeController.Tests.Plans;

public sealed class PlanCommandTests : IDisposable
{
    private const string Scenario = """
        {
          "start": "2026-03-21T06:00:00+01:00", "slot_minutes": 60, "import_price": [0.3, 0.1, 0.5], "reference": {"any": 1},
          "homes": [{
            "name": "maple", "load_kw": [1, 1, 1], "pv_kw": [0, 0, 0],
            "storages": [{"name": "cellar", "capacity_kwh": 10, "initial_kwh": 0, "charge_kw": 5, "discharge_kw": 5,
              "charge_efficiency": 0.8, "trips": []}],
            "appliances": [{"name": "washer", "power_kw": 2, "slots": 1, "earliest": 0, "deadline": 3}]
          }]
        }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("hsvns")]
    [InlineData("milp")]
    [InlineData("auto")]
    public async Task Json_IsOneLineForEachScenario(string solver)
    {
        string first = _folder.Write("a.json", Scenario), second = _folder.Write("b.json", Scenario.Replace("maple", "elm"));
        (int status, string output, string error) =
            await Product.RunAsync("plan", first, second, "--json", "--solver", solver, "--time-limit", "300");
        JsonNode[] plans = [.. output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line))];
        Assert.Equal((0, ""), (status, error));
        Assert.Equal(["maple", "elm"], plans.Select(plan => (string)plan["homes"][0]["name"]));
        Assert.Equal((solver, 0.725), ((string)plans[0]["solver"], (double)plans[0]["total_cost"]));
        Assert.Equal(solver == "hsvns" ? null : 0.725, (double?)plans[0]["lower_bound"]);
        Assert.Equal("[0,1.25,0]", plans[0]["homes"][0]["storages"]["cellar"]["charge_kw"].ToJsonString());
        Assert.Equal("[1]", plans[0]["homes"][0]["appliances"]["washer"].ToJsonString());
    }

    [Fact]
    public async Task Text_ShowsTheScheduleTheSavingAndTheShortfalls()
    {
        string text = Scenario.Replace("\"trips\": []", "\"final_min_kwh\": 11, \"min_kwh\": 0")
            .Replace("\"charge_kw\": 5", "\"charge_kw\": 1");
        (int status, string output, _) = await Product.RunAsync("plan", _folder.Write("a.json", text), "--solver", "hsvns");
        Assert.Equal(0, status);
        Assert.Matches(@"Sat 07:00 +Sat 08:00 +0\.100 +4\.00 +1\.60 +cellar charges, washer runs", output);
        Assert.Contains("Cost 2.00, against 2.40 unplanned: a saving of 0.40.", output);
        Assert.Contains("Shortfall: cellar ends with 2.4 of the 11 kWh wished for.", output);
    }

    [Theory]
    [InlineData("capacity_kwh", "capacity", "homes[0].storages[0]: unknown key 'capacity'. Did you mean 'capacity_kwh'?")]
    [InlineData("[0, 0, 0]", "[0, 0]", "homes[0].pv_kw: the list has 2 values, but the first home's load_kw has 3")]
    [InlineData("0.8", "95", "charge_efficiency: expected a share from 0.05 to 1 (write 95% as 0.95), but found 95")]
    [InlineData("[1, 1, 1]", "[1, NaN, 1]", ":4: at 'load_kw': NaN is not a number")]
    [InlineData("0.8", "-Infinity", "at 'charge_efficiency': -Infinity is not a number")]
    [InlineData("[1, 1, 1]", "[1, \"NaN\", 1]", "load_kw[1]: expected a power")]
    [InlineData("[1, 1, 1]", "[1, 1e999, 1]", "load_kw[1]: expected a power")]
    [InlineData("[1, 1, 1]", "[]", "load_kw: the list is empty")]
    [InlineData("\"initial_kwh\": 0,", "", "initial_kwh: the key is missing")]
    [InlineData("\"initial_kwh\": 0", "\"initial_kwh\": 50", "initial_kwh: expected an energy from 0 to capacity_kwh")]
    [InlineData("\"slots\": 1", "\"slots\": 1.5", "slots: expected a whole number")]
    [InlineData("\"slots\": 1", "\"slots\": 1, \"slots\": 2", "slots: the key is given twice")]
    [InlineData("2026-03-21T06:00:00+01:00", "03/04/2026", "start: expected a time")]
    [InlineData("\"start\"", "\"version\": 2, \"start\"", "version: expected 1")]
    [InlineData("maple", "\\u001b[2J", "name: a name has")]
    [InlineData("maple", "\\ud800", "half a character")]
    [InlineData("\"trips\": []", "\"trips\": [{\"leave\":0,\"back\":2,\"uses_kwh\":0},{\"leave\":1,\"back\":3,\"uses_kwh\":0}]",
        "overlaps")]
    [InlineData("{\"any\": 1}", "[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "nested more than 16 deep")]
    [InlineData("}]\n}", "", "the file ends too early")]
    public async Task BadScenario_IsRefusedByKeyBeforeAnyPlan(string good, string bad, string message)
    {
        string path = _folder.Write("bad.json", Scenario.Replace(good, bad));
        (int status, string output, string error) =
            await Product.RunAsync("plan", _folder.Write("good.json", Scenario), path, "--json");
        Assert.Equal((2, ""), (status, output));
        Assert.StartsWith(path, error);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task TooManySlots_AreRefusedWithTheLimit()
    {
        string load = $"[{string.Join(',', Enumerable.Repeat(1, 40_001))}]";
        (int status, _, string error) =
            await Product.RunAsync("plan", _folder.Write("a.json", Scenario.Replace("[1, 1, 1]", load)));
        Assert.Equal(2, status);
        Assert.Contains("the limit is 40000", error);
    }

    [Fact]
    public async Task ScenarioSavedAnotherWay_PlansTheSame()
    {
        string odd = _folder.PathOf("odd.json");
        File.WriteAllText(odd, "// mine\r\n" + Scenario.Replace("[]}", "null,}").ReplaceLineEndings("\r\n"), Encoding.Unicode);
        (int status, string output, _) =
            await Product.RunAsync("plan", _folder.Write("a.json", Scenario), odd, "--json", "--solver", "hsvns");
        Assert.Equal(0, status);
        Assert.Single(output.TrimEnd().Split('\n').Distinct());
    }
}
