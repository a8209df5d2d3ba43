using System.Security.Cryptography;
using System.Text;
using static EdgeController.HomeAssistant.Sensors;

namespace EdgeController.HomeAssistant;

/// <summary>The entities of an appliance or a car, whose name is free text.</summary>
internal static class LoadEntities
{
    public static Entity[] OfAppliance(string name)
    {
        (string id, string status) = ($"appliance_{Slug(name)}", $"value_json.appliances[{Literal(name)}]");
        return
        [
            Flag($"{id}_on", name, $"{status}.on", "running"),
            Power($"{id}_w", $"{name} power", $"{status}.power_w"),
            Button($"{id}_now", $"{name} run now", $"appliances/{name}", "now"),
            Deadline($"{id}_by", $"{name} finish by", $"appliances/{name}", status),
            Button($"{id}_cancel", $"{name} cancel", $"appliances/{name}", "cancel"),
        ];
    }

    public static Entity[] OfVehicle(string name)
    {
        (string id, string status) = ($"vehicle_{Slug(name)}", $"value_json.vehicles[{Literal(name)}]");
        return
        [
            Flag($"{id}_plugged_in", $"{name} plugged in", $"{status}.plugged_in", "plug"),
            Power($"{id}_w", $"{name} power", $"{status}.power_w"),
            Level($"{id}_percent", $"{name} level", $"{status}.percent"),
            Button($"{id}_now", $"{name} charge now", $"vehicles/{name}", "now"),
            Deadline($"{id}_by", $"{name} charge by", $"vehicles/{name}", status),
            Button($"{id}_cancel", $"{name} cancel", $"vehicles/{name}", "cancel"),
        ];
    }

    private static Entity Button(string id, string name, string command, string payload) =>
        new("button", id, name) { Command = command, More = new() { ["payload_press"] = payload } };

    // A deadline is published with the home's offset, so its hours and minutes are the local ones.
    private static Entity Deadline(string id, string name, string command, string status) => new("text", id, name)
    {
        Command = command,
        State = $"({status}.deadline or '')[11:16]",
        More = new() { ["pattern"] = "^([0-9]{1,2}:[0-9]{2})?$", ["max"] = 5 },
    };

    // Ids allow few characters. A hash keeps two names apart that differ only in the others.
    private static string Slug(string name)
    {
        string lower = name.ToLowerInvariant();
        string plain = string.Concat(lower.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'));
        return plain == lower
            ? plain
            : $"{plain}_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(lower)), 0, 4)}";
    }

    private static string Literal(string name) => $"'{name.Replace(@"\", @"\\").Replace("'", @"\'")}'";
}
