using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using ScalarEvent = YamlDotNet.Core.Events.Scalar;

namespace WaterSim.Documents.Parsing;

/// <summary>Turns YAML, or JSON, into nodes. Anchors and merge keys are expanded.</summary>
internal sealed partial class YamlReader
{
    public const int MaxFileBytes = 16 * InputFile.Megabyte;
    public const int MaxNesting = 64;
    public const int MaxValues = 2_000_000;

    private const char Undecodable = '\uFFFD';

    private readonly string file;
    private readonly string[] lines;
    private readonly Parser parser;
    private readonly Diagnostics diagnostics;
    private readonly Dictionary<AnchorName, AnchoredNode> anchors = [];

    // Both count an alias as all that it stands for.
    private long valueCount;
    private int deepestLevel;

    private YamlReader(string file, string text, Diagnostics diagnostics)
    {
        this.file = file;
        this.diagnostics = diagnostics;
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');

        // JSON may be indented with tabs, which YAML forbids.
        if (text.AsSpan().TrimStart().StartsWith('{'))
            text = text.Replace('\t', ' ');

        lines = text.Split('\n');
        parser = new Parser(new StringReader(text));
    }

    /// <summary>Repeated keys are added to <paramref name="diagnostics"/>, and reading goes on.</summary>
    /// <exception cref="InputException">The text is not YAML, or is past a limit.</exception>
    public static DocumentNode Parse(string file, string text, Diagnostics diagnostics) =>
        new YamlReader(file, text, diagnostics).ReadDocument();

    /// <summary>UTF-8, or UTF-16 or UTF-32 with a byte-order mark.</summary>
    public static string Decode(string file, byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        using var reader = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd();

        int firstFault = text.AsSpan().IndexOfAny(Undecodable, '\0');
        if (firstFault < 0)
            return text;

        int line = text.AsSpan(0, firstFault).Count('\n') + 1;
        throw new InputException(
            new Location(file, line),
            "This line is not UTF-8 text.",
            "Save the file as plain text in UTF-8."
        );
    }

    private DocumentNode ReadDocument()
    {
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
                return new Scalar(new Location(file), "");

            var root = ReadNode(depth: 1);
            parser.Consume<DocumentEnd>();
            RefuseSecondDocument();
            return root;
        }
        catch (YamlException exception)
        {
            throw SyntaxError(Locate(exception.Start, exception.End), exception.Message);
        }
        catch (InvalidOperationException)
        {
            // The scanner throws this, with no position, at some unclosed brackets.
            var where = parser.Current is { } last ? Locate(last.Start, last.End) : new Location(file);
            throw SyntaxError(where, "a bracket near here is not closed.");
        }
    }

    private void RefuseSecondDocument()
    {
        if (parser.TryConsume<DocumentStart>(out var second) && ReadNode(depth: 1) is not Scalar { IsNull: true })
        {
            throw new InputException(
                Locate(second.Start, second.End),
                "A second document starts here.",
                "Keep one in a file, and remove this \"---\"."
            );
        }
    }

    private InputException SyntaxError(Location where, string cause)
    {
        // The parser often stops lines away from a wrong kind of space, and nobody can see one.
        if (WrongSpaceError() is { } likelier)
            return likelier;

        return new InputException(
            where,
            $"This is not valid YAML: {char.ToLowerInvariant(cause[0])}{cause[1..]}",
            "Check the indentation and the brackets here and on the line before.\n"
                + "Put quotes around text that holds \": \", and around a formula that starts with [ or *."
        );
    }

    private InputException? WrongSpaceError()
    {
        foreach (var (i, line) in lines.Index())
        {
            var space = WrongSpace().Match(line).Groups["space"];
            if (!space.Success)
                continue;

            var where = new Location(file, i + 1, space.Index + 1) { Text = line };
            if (space.Value == "\t")
            {
                return new InputException(
                    where,
                    "This is not valid YAML: the line is indented with a tab.",
                    "Indent with spaces, not tabs."
                );
            }

            return new InputException(
                where,
                "This is not valid YAML: here is a no-break space, as text pasted from a page or a document has.",
                "Type a plain space in its place."
            );
        }

        return null;
    }

    // A tab or no-break space in the indentation, or a no-break space after a key's colon.
    [GeneratedRegex(@"^(?: *|[^#:]*:(?=\u00A0))(?<space>[\t\u00A0])\s*[^\s#]")]
    private static partial Regex WrongSpace();

    private DocumentNode ReadNode(int depth)
    {
        var start = parser.Current!;
        var where = Locate(start.Start, start.End);
        if (parser.TryConsume<AnchorAlias>(out var alias))
            return Expand(alias, depth, where);

        // The node's own size is measured, in case an alias repeats it.
        long countBefore = valueCount;
        int deepestBefore = deepestLevel;
        deepestLevel = 0;
        Count(1, depth, where);

        var opening = parser.Consume<NodeEvent>();
        DocumentNode node = opening switch
        {
            ScalarEvent scalar => new Scalar(where, scalar.Value, IsQuoted: scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadSequence(where, depth),
            MappingStart => ReadMapping(where, depth),
            _ => throw new UnreachableException(),
        };

        if (!opening.Anchor.IsEmpty)
            anchors[opening.Anchor] = new AnchoredNode(node, valueCount - countBefore, deepestLevel - depth);
        deepestLevel = Math.Max(deepestLevel, deepestBefore);
        return node;
    }

    private DocumentNode Expand(AnchorAlias alias, int depth, Location where)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchored))
        {
            throw new InputException(
                where,
                $"No anchor \"&{alias.Value}\" is complete before this line.",
                "Define it above, or put the text in quotes."
            );
        }

        Count(anchored.ValueCount, depth + anchored.Levels, where);
        return anchored.Node;
    }

    private void Count(long values, int depth, Location where)
    {
        valueCount += values;
        deepestLevel = Math.Max(deepestLevel, depth);
        if (depth > MaxNesting)
        {
            throw new InputException(
                where,
                $"The file nests deeper than the limit of {MaxNesting} levels.",
                "Remove the extra brackets or indentation."
            );
        }

        if (valueCount > MaxValues)
        {
            throw new InputException(
                where,
                $"With its aliases expanded, the file holds more than the limit of {MaxValues:N0} values.",
                "Use fewer aliases, and keep long series in a record."
            );
        }
    }

    private Sequence ReadSequence(Location where, int depth)
    {
        List<DocumentNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new Sequence(where, items);
    }

    private Mapping ReadMapping(Location where, int depth)
    {
        List<(Scalar Key, DocumentNode Value)> entries = [];
        List<(Scalar Key, DocumentNode Value)> merged = [];
        Dictionary<string, Scalar> keys = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var written = ReadNode(depth + 1);
            var value = ReadNode(depth + 1);
            if (written is not Scalar key)
                diagnostics.Error(written.Where, "A key must be a name, not a list or a map.", "Put it in quotes.");
            else if (key is { Text: "<<", IsQuoted: false })
                merged.AddRange(EntriesToMerge(value));
            else if (keys.TryAdd(key.Text, key))
                entries.Add((key, value));
            else
                ReportRepeated(keys[key.Text], key);
        }

        // A key that is written out wins over one that is merged in.
        foreach (var entry in merged)
        {
            if (keys.TryAdd(entry.Key.Text, entry.Key))
                entries.Add(entry);
        }

        return new Mapping(where, entries);
    }

    private void ReportRepeated(Scalar first, Scalar second) =>
        diagnostics.Error(
            second.Where,
            $"\"{second.Text}\" is given twice, on lines {first.Where.Line} and {second.Where.Line}.",
            "Rename or remove one of them."
        );

    private static IEnumerable<(Scalar Key, DocumentNode Value)> EntriesToMerge(DocumentNode value)
    {
        var sources = value is Sequence several ? several.Items : [value];
        foreach (var source in sources)
        {
            if (source is not Mapping mapping)
            {
                throw new InputException(
                    source.Where,
                    "Only a map can be merged with \"<<\".",
                    "Name the anchor of a map, as in \"<<: *defaults\"."
                );
            }

            foreach (var entry in mapping.Entries)
                yield return entry;
        }
    }

    private Location Locate(Mark start, Mark end)
    {
        int line = (int)Math.Clamp(start.Line, 1, lines.Length);
        string text = lines[line - 1];
        int length = end.Line == start.Line ? (int)(end.Column - start.Column) : text.Length;
        return new Location(file, line, (int)start.Column, length, text);
    }

    /// <summary>A node that aliases may repeat, with its count of values and of levels below itself.</summary>
    private sealed record AnchoredNode(DocumentNode Node, long ValueCount, int Levels);
}
