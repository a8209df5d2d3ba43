using EdgeController.Testing;

namespace EdgeController.Tests.Commissioning;

public sealed class FirstMistakesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("tariff: { import: { source: fixed, price: 0,30 } }", "Use a decimal point")]
    [InlineData("grid:\n  phases: 3\n  main_fuse_a:25\n  export_limit_kw: 6", "a space after each key's colon")]
    [InlineData("grid:\n\tphases: 3", "site.yaml:4:")]
    [InlineData("appliances: [{ name: a, power_kw: 2, run: 2, interruptible: true }]", "Give it a unit")]
    [InlineData("appliances: [{ name: a, power_kw: 2, run: 2h, device: { profile: gpio, pin: 37 } }]", "BCM number")]
    public async Task OneMistake_GetsOneLine_WithItsCure(string yaml, string cure)
    {
        Outcome outcome = await CheckAsync(yaml);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cure, Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    [Theory]
    [InlineData("EUR", "price: 30", true)]
    [InlineData("EUR", "price: 0.30", false)]
    [InlineData("EUR", "price: 30, factor: 0.01", false)]
    [InlineData("JPY", "price: 30", false)]
    public async Task PriceInCents_GetsANote(string currency, string price, bool isNoted)
    {
        Outcome outcome = await CheckAsync($"tariff: {{ currency: {currency}, import: {{ source: fixed, {price} }} }}");

        Assert.Equal((0, isNoted), (outcome.Status, outcome.Out.Contains("For 30 cents write 0.3.")));
    }

    private Task<Outcome> CheckAsync(string yaml) =>
        Product.RunAsync("check", "--offline", "--config", _folder.Write("site.yaml", $"name: a\ntimezone: UTC\n{yaml}"));
}
