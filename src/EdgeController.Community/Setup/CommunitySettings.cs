using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using EdgeController.Control.Calendar;
using EdgeController.Control.Sites;
using EdgeController.Files.Values;
using EdgeController.Files.Yaml;
using EdgeController.Mqtt;
using EdgeController.Planning.Trading;

namespace EdgeController.Community.Setup;

/// <summary>A community file.</summary>
internal sealed record CommunitySettings
{
    [Range(1, int.MaxValue), Description("The format of this file.")]
    public int Version { get; init; } = 1;

    [Description("The community's name. It appears in MQTT topics.")]
    public required string Name { get; init; }

    [Description("The time zone in which months begin, such as Europe/Berlin.")]
    public LocalZone Timezone { get; init; } = LocalZone.Utc;

    [Description("The currency of statements. Every member's tariff must be in it.")]
    public string Currency { get; init; } = "EUR";

    [FilePath, Description("The folder for the ledger.")]
    public string DataDir { get; init; } = "data";

    [Description("How sharing prices are set.")]
    public Pricing Pricing { get; init; }

    [Range(0.0, 1000), Description("What a buyer pays for each shared kWh, on top of the sharing price.")]
    public double SharingFee { get; init; }

    [Range(1.0, 1000), Description("The most that one home can draw or feed in. An offer or reading above it is not believed.")]
    public double MemberLimitKw { get; init; } = 100;

    [Range(0.1, 604_800), Description("How long a slot waits for missing readings, counted from the first that arrives.")]
    public TimeSpan ReadingDeadline { get; init; } = TimeSpan.FromMinutes(5);

    [Description("How deals are negotiated.")]
    public RoundSettings Rounds { get; init; } = new();

    [Description("The community's broker. Left out, the coordinator starts one on loopback.")]
    public CommunityBrokerSettings Mqtt { get; init; } = new();

    [Description("The coordinator's page.")]
    public WebSettings Web { get; init; } = new();

    [Description("The homes. Left out, any home that reaches the broker is a member.")]
    public IReadOnlyList<MemberSettings> Members { get; init; } = [];

    public string LedgerFile => Path.Combine(DataDir, $"{Name}.ledger.db");

    /// <summary>The coordinator's login at the broker.</summary>
    public string CoordinatorUser => Mqtt.Username ?? "coordinator";

    public TradeRules TradeRules() => new(Slots.Hours, SharingFee)
    {
        Pricing = Pricing,
        SettledByMeter = true,
        PriceRounds = Rounds.PriceRounds,
        Turns = Rounds.Turns,
    };
}

internal sealed record RoundSettings
{
    [Range(0, 60), Description("How often all homes answer one set of prices.")]
    public int PriceRounds { get; init; } = 12;

    [Range(0, 1000), Description("How often, in all, a single home re-plans against what the others leave over.")]
    public int Turns { get; init; } = 30;

    [Range(0.05, 300), Description("How long a round waits for a home's answer.")]
    public TimeSpan Deadline { get; init; } = TimeSpan.FromSeconds(10);

    [Range(0.05, 840), Description("After this long no further round begins, and the best deal so far is closed.")]
    public TimeSpan DealDeadline { get; init; } = TimeSpan.FromSeconds(75);

    [Range(1, 10), Description("The most negotiations in one slot. A home that re-plans within a slot asks for another.")]
    public int DealsPerSlot { get; init; } = 3;

    [Range(900, 172_800), Description("How far ahead homes trade.")]
    public TimeSpan Horizon { get; init; } = TimeSpan.FromHours(24);
}

/// <summary>With a URL, the broker to use and the coordinator's login there. Without one, the embedded broker.</summary>
internal sealed record CommunityBrokerSettings : BrokerLogin
{
    [Description("Where the embedded broker listens if there is no url. Anywhere but loopback, every member needs a password.")]
    public ListenAddress Listen { get; init; } = ListenAddress.Loopback(1883);
}

internal sealed record MemberSettings
{
    [Description("The name in the home's site file. It is also its user name at the broker.")]
    public required string Name { get; init; }

    [Description("The home's password at the broker.")]
    public Secret? Password { get; init; }
}
