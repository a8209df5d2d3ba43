using System.Text.Json.Nodes;
using EdgeController.Control.Sites;
using EdgeController.Devices.Pins;
using EdgeController.Files.Values;
using EdgeController.Mqtt;
using EdgeController.Simulation.Hardware;
using EdgeController.Simulation.Homes;
using EdgeController.Sites;
using EdgeController.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Tests.Commissioning;

/// <summary>A site file whose devices are simulated in the test's process, under a steady load of 690 W and no sun.</summary>
internal sealed class ServedSite : IAsyncDisposable
{
    public const string Meter = "grid: { import_limit_kw: 6, device: { profile: shelly-pro-3em, topic: m } }\n";
    public const string Boiler =
        "appliances: [{ name: boiler, power_kw: 2, run: 1h, device: { profile: gpio, pin: 26, active_low: true } }]\n";

    private readonly TempFolder _folder = new();
    private EmbeddedBroker _broker;

    public string Path => _folder.PathOf("site.yaml");

    public Site Site { get; private set; }

    public MqttLink Link { get; private set; }

    public SimulatedSite Simulated { get; private set; }

    /// <param name="ownBroker">Leaves the broker to the command under test.</param>
    public static async Task<ServedSite> StartAsync(string yaml, bool ownBroker = false)
    {
        var served = new ServedSite();
        int port = Ports.Free();
        served._broker = ownBroker ? null : await EmbeddedBroker.StartAsync(ListenAddress.Loopback(port));
        string mqtt = ownBroker ? $"listen: '127.0.0.1:{port}'" : $"url: 'mqtt://127.0.0.1:{port}'";
        Site site = served.Site = SiteFile.Load(
            served._folder.Write(
                "site.yaml", $"name: test\ntimezone: UTC\ngpio: {{ driver: simulated }}\nmqtt: {{ {mqtt} }}\n{yaml}\n"));
        served.Link = new MqttLink(new BrokerLogin { Url = new Uri($"mqtt://127.0.0.1:{port}") }, "devices", NullLogger.Instance);
        served.Simulated = await SimulatedSite.StartAsync(
            site,
            _ => new Conditions(690, [.. site.Generators.Select(_ => 0.0)], [.. site.Vehicles.Select(_ => (double?)null)]),
            served.Link,
            new SimulationOptions { Gpio = SimulatedGpioDriver.SharedBy(site), StepInterval = TimeSpan.FromMilliseconds(100) });
        served.Link.Start();
        await Eventually.TrueAsync(() => ownBroker || served.Link.IsReady);
        return served;
    }

    public void Edit(string from, string to) => File.WriteAllText(Path, File.ReadAllText(Path).Replace(from, to));

    /// <summary>Runs 'check', and gives the finding about a subject.</summary>
    public async Task<(int Status, Func<string, JsonNode> About)> CheckAsync(params string[] options)
    {
        string[] wait = options.Contains("--wait") ? [] : ["--wait", "60s"];
        Outcome outcome = await Product.RunAsync(["check", "--config", Path, "--json", .. wait, .. options]);
        JsonArray findings = JsonNode.Parse(outcome.Out)["findings"].AsArray();
        return (outcome.Status, subject => Assert.Single(
            findings, finding => ((string)finding["subject"]).StartsWith(subject, StringComparison.Ordinal)));
    }

    public async ValueTask DisposeAsync()
    {
        await Simulated.DisposeAsync();
        await Link.DisposeAsync();
        await (_broker?.DisposeAsync() ?? default);
        _folder.Dispose();
    }
}
