using System.Text.Json.Nodes;

namespace EdgeController.HomeAssistant;

/// <summary>One Home Assistant entity of a home.</summary>
/// <param name="Id">Part of its unique id, so it must never change.</param>
internal sealed record Entity(string Platform, string Id, string Name)
{
    /// <summary>A Jinja expression over <c>value_json</c> that gives its state.</summary>
    public string? State { get; init; }

    /// <summary>Below the home's topics: where its state comes from.</summary>
    public string Topic { get; init; } = "status";

    /// <summary>What follows <c>set/</c> in its command topic.</summary>
    public string? Command { get; init; }

    public string? DeviceClass { get; init; }

    public string? StateClass { get; init; }

    public string? Unit { get; init; }

    /// <summary>The keys that only its platform has.</summary>
    public JsonObject More { get; init; } = [];

    public JsonObject ToJson(string deviceId, string topicRoot)
    {
        (string Key, string? Value)[] keys =
        [
            ("platform", Platform),
            ("unique_id", $"{deviceId}_{Id}"),
            ("name", Name),
            ("state_topic", State is null ? null : $"{topicRoot}/{Topic}"),
            ("value_template", State is null ? null : $"{{{{ {State} }}}}"),
            ("command_topic", Command is null ? null : $"{topicRoot}/set/{Command}"),
            ("device_class", DeviceClass),
            ("state_class", StateClass),
            ("unit_of_measurement", Unit),
        ];
        JsonObject json = More.DeepClone().AsObject();
        foreach ((string key, string? value) in keys.Where(entry => entry.Value is not null))
        {
            json[key] = value;
        }

        return json;
    }
}
