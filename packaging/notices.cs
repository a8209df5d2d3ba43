// usage: notices.cs FOLDER ASSETS_FILE NATIVE_LIBRARIES. Prints the third-party notices for what a published program holds.
#:property PublishAot=false

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

JsonNode manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(args[0], "edge-controller.deps.json")))!;
string[] caches = [.. Keys(JsonNode.Parse(File.ReadAllText(args[1]))!["packageFolders"])];
string[][] natives = [.. File.ReadLines(args[2]).Where(line => !line.StartsWith('#')).Select(line => line.Split(" | "))];
Dictionary<string, List<string>> texts = [];

Console.WriteLine("""
    EdgeController is shipped with the software below, unchanged except that .NET assemblies are compiled ahead of time.
    The texts of Apache-2.0, BSD-3-Clause and MPL-2.0 are in /usr/share/common-licenses. Those that the packages bring, MIT
    among them, follow the list. Any other is at https://spdx.org/licenses/ under its name.
    """);
foreach ((string key, JsonNode? assets) in manifest["targets"]![(string)manifest["runtimeTarget"]!["name"]!]!.AsObject())
{
    string[] files =
    [
        .. Keys(assets!["runtime"]).Concat(Keys(assets["native"])).Select(path => Path.GetFileName(path))
            .Where(file => File.Exists(Path.Combine(args[0], file))),
    ];
    if (files.Length > 0 && (string?)manifest["libraries"]![key]!["type"] != "project")
    {
        Describe(key.Replace("runtimepack.", ""), files);
    }
}

foreach ((string text, List<string> packages) in texts)
{
    Console.WriteLine($"\n{new string('=', 100)}\nFrom {string.Join(", ", packages)}\n\n{text}");
}

void Describe(string package, string[] files)
{
    string folder = caches.Select(cache => Path.Combine(cache, package.ToLowerInvariant())).First(Directory.Exists);
    XDocument spec = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single());
    XElement? Field(string name) => spec.Descendants().FirstOrDefault(element => element.Name.LocalName == name);
    XElement licence = Field("license") ?? Field("licenseUrl") ?? throw new InvalidDataException($"{package} names no licence.");

    Console.WriteLine($"\n{package.Replace('/', ' ')}\n  {(Field("copyright") ?? Field("authors"))?.Value}");
    Console.WriteLine($"  Licence: {((string?)licence.Attribute("type") == "file" ? "its own text, below" : licence.Value)}");
    if (((string?)Field("repository")?.Attribute("url") ?? Field("projectUrl")?.Value) is { } source)
    {
        Console.WriteLine($"  Source: {source}");
    }

    string[] brought =
        [.. Directory.GetFiles(folder).Where(path => Regex.IsMatch(Path.GetFileName(path), "(?i)^licen[sc]e|notice"))];
    foreach (string text in brought.Order().Select(path => File.ReadAllText(path).ReplaceLineEndings("\n").Trim()))
    {
        texts[text] = [.. texts.GetValueOrDefault(text, []), package];
    }

    foreach (string[] native in files.Where(file => brought.Length == 0 && file.Contains(".so")).SelectMany(PartsOf).Distinct())
    {
        Console.WriteLine($"  Holds {native[1]}: {native[2]}, {native[3]}");
    }
}

string[][] PartsOf(string file) => natives.Where(native => Regex.IsMatch(file, native[0])).ToArray() is [_, ..] parts
    ? parts
    : throw new InvalidDataException($"{file} is shipped, and {args[2]} does not say whose it is.");

static IEnumerable<string> Keys(JsonNode? node) => node?.AsObject().Select(entry => entry.Key) ?? [];
