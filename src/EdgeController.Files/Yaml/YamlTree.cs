using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EdgeController.Files.Yaml;

/// <summary>Parses YAML text into nodes, within limits of nesting and size.</summary>
internal sealed class YamlTree
{
    private const int MaxDepth = 32;
    private const int MaxNodes = 200_000;

    private readonly Dictionary<AnchorName, (YamlNode Node, int Size)> _anchors = [];
    private readonly Parser _parser;
    private readonly string _fileName;
    private int _nodes;

    private YamlTree(string text, string fileName)
    {
        _parser = new Parser(new StringReader(text));
        _fileName = fileName;
    }

    private int Line => (int)(_parser.Current?.Start.Line ?? 1);

    public static YamlNode Parse(string text, string fileName)
    {
        // The scanner reads a whole run of opening brackets before it yields the first, which takes quadratic time.
        if (text.Contains(new string('[', MaxDepth + 1)) || text.Contains(new string('{', MaxDepth + 1)))
        {
            throw new InputException($"{fileName}: the file nests more than {MaxDepth} levels deep. Flatten it.");
        }

        var tree = new YamlTree(text.Replace('\u00A0', ' '), fileName);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            // For a tab, the scanner names the line where the enclosing block began, which may be far above.
            int tabbed = error.Message.Contains(" tab ")
                ? Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t'))
                : -1;
            long line = tabbed >= 0 ? tabbed + 1 : (error as YamlException)?.Start.Line ?? tree.Line;
            string detail = error is YamlException ? $" ({error.Message.TrimEnd('.')})" : "";
            throw new InputException(
                $"{fileName}:{line}: this is not valid YAML{detail}. " +
                "Look here and just above: start keys of one level in the same column, with spaces, not tabs; " +
                "put a space after each key's colon; close every bracket and quote; and quote text that holds ': '.");
        }
    }

    private YamlNode ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlNode.Mapping(1, []);
        }

        YamlNode root = ReadNode(depth: 0);
        _parser.Consume<DocumentEnd>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            if (ReadNode(depth: 0) is not YamlNode.Scalar { Text: null } and var second)
            {
                throw new InputException($"{_fileName}:{second.Line}: a second document starts here. Remove the '---' line.");
            }

            _parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private YamlNode ReadNode(int depth)
    {
        int line = Line;
        int nodesBefore = _nodes++;
        if (depth > MaxDepth || _nodes > MaxNodes)
        {
            throw Refusal($"the file is past the limits of {MaxDepth} levels and {MaxNodes} values. Simplify it.");
        }

        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            (YamlNode node, int size) = _anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored
                : throw Refusal("a value starts with '*' but names no anchor. Put it in quotes.");
            _nodes += size;
            return node;
        }

        NodeEvent start = _parser.Consume<NodeEvent>();
        YamlNode read = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new YamlNode.Scalar(line, null),
            Scalar scalar => new YamlNode.Scalar(line, scalar.Value),
            SequenceStart => new YamlNode.Sequence(line, ReadItems(depth)),
            _ => new YamlNode.Mapping(line, ReadEntries(depth)),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (read, _nodes - nodesBefore);
        }

        return read;
    }

    private List<YamlNode> ReadItems(int depth)
    {
        List<YamlNode> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return items;
    }

    private List<YamlNode.Entry> ReadEntries(int depth)
    {
        List<YamlNode.Entry> entries = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            entries.Add(ReadNode(depth + 1) is YamlNode.Scalar { Text: { } key } scalar
                ? new YamlNode.Entry(scalar.Line, key.Trim(), ReadNode(depth + 1))
                : throw Refusal("a key is missing or is not a plain word. Write 'key: value'."));
        }

        return entries;
    }

    private InputException Refusal(string reason) => new($"{_fileName}:{Line}: {reason}");
}
