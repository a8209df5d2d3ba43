namespace EdgeController.Files.Yaml;

/// <summary>A piece of a YAML document that remembers its line.</summary>
internal abstract record YamlNode(int Line)
{
    /// <param name="Text">Null where the file leaves the value out.</param>
    public sealed record Scalar(int Line, string? Text) : YamlNode(Line);

    public sealed record Sequence(int Line, IReadOnlyList<YamlNode> Items) : YamlNode(Line);

    public sealed record Mapping(int Line, IReadOnlyList<Entry> Entries) : YamlNode(Line);

    public sealed record Entry(int Line, string Key, YamlNode Value);
}
