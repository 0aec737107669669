using System.Text;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace WaterSim.Documents.Parsing;

/// <summary>Turns YAML, or JSON, into nodes. Anchors and merge keys are expanded.</summary>
internal sealed partial class YamlReader
{
    public const int MaxFileBytes = 16 << 20,
        MaxNesting = 64,
        MaxValues = 2_000_000;

    private readonly string file;
    private readonly string[] lines;
    private readonly Parser parser;
    private readonly Diagnostics diagnostics;
    private readonly Dictionary<AnchorName, (DocumentNode Node, long Values, int Height)> anchors = [];
    private long values;
    private int deepest;

    private YamlReader(string file, string text, Diagnostics diagnostics)
    {
        (this.file, this.diagnostics) = (file, diagnostics);
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');

        // JSON may be indented with tabs, which YAML forbids.
        text = text.AsSpan().TrimStart().StartsWith('{') ? text.Replace('\t', ' ') : text;
        (lines, parser) = (text.Split('\n'), new Parser(new StringReader(text)));
    }

    /// <summary>Repeated keys are added to <paramref name="diagnostics"/>, and reading goes on.</summary>
    /// <exception cref="InputException">The text is not YAML, or is past a limit.</exception>
    public static DocumentNode Parse(string file, string text, Diagnostics diagnostics) =>
        new YamlReader(file, text, diagnostics).ReadDocument();

    /// <summary>UTF-8, or UTF-16 or UTF-32 with a byte-order mark.</summary>
    public static string Decode(string file, byte[] bytes)
    {
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            Encoding.UTF8,
            detectEncodingFromByteOrderMarks: true
        );
        string text = reader.ReadToEnd();
        int bad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return bad < 0
            ? text
            : throw new InputException(
                new Location(file, text.AsSpan(0, bad).Count('\n') + 1),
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

            var root = Read(depth: 1);
            parser.Consume<DocumentEnd>();
            if (parser.TryConsume<DocumentStart>(out var second) && Read(depth: 1) is not Scalar { IsNull: true })
                throw new InputException(
                    At(second.Start, second.End),
                    "A second document starts here.",
                    "Keep one in a file, and remove this \"---\"."
                );
            return root;
        }
        catch (YamlException exception)
        {
            throw SyntaxError(At(exception.Start, exception.End), exception.Message);
        }
        catch (InvalidOperationException)
        {
            // The scanner throws this, with no position, at some unclosed brackets.
            var last = parser.Current;
            throw SyntaxError(
                last is null ? new Location(file) : At(last.Start, last.End),
                "a bracket near here is not closed."
            );
        }
    }

    private InputException SyntaxError(Location where, string cause)
    {
        // The parser often stops lines away from these, and nobody can see them.
        foreach (var (i, line) in lines.Index())
        {
            if (InvisibleFault().Match(line) is not { Success: true, Groups: [_, var blank] })
                continue;
            var at = new Location(file, i + 1, blank.Index + 1) { Text = line };
            return blank.Value == "\t"
                ? new(at, "This is not valid YAML: the line is indented with a tab.", "Indent with spaces, not tabs.")
                : new(
                    at,
                    "This is not valid YAML: here is a no-break space, as text pasted from a page or a document has.",
                    "Type a plain space in its place."
                );
        }

        return new(
            where,
            $"This is not valid YAML: {char.ToLowerInvariant(cause[0])}{cause[1..]}",
            "Check the indentation and the brackets here and on the line before.\nPut quotes around text that holds \": \", and around a formula that starts with [ or *."
        );
    }

    [GeneratedRegex(@"^(?: *|[^#:]*:(?=\u00A0))([\t\u00A0])\s*[^\s#]")]
    private static partial Regex InvisibleFault();

    private DocumentNode Read(int depth)
    {
        var start = parser.Current!;
        var where = At(start.Start, start.End);
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchored))
                throw new InputException(
                    where,
                    $"No anchor \"&{alias.Value}\" is complete before this line.",
                    "Define it above, or put the text in quotes."
                );
            Count(anchored.Values, depth + anchored.Height, where);
            return anchored.Node;
        }

        (long valuesBefore, int deepestBefore) = (values, deepest);
        deepest = 0;
        Count(1, depth, where);
        var opening = parser.Consume<NodeEvent>();
        DocumentNode node = opening switch
        {
            YamlDotNet.Core.Events.Scalar scalar => new Scalar(where, scalar.Value, scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadSequence(where, depth),
            _ => ReadMapping(where, depth),
        };
        if (!opening.Anchor.IsEmpty)
            anchors[opening.Anchor] = (node, values - valuesBefore, deepest - depth);
        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private void Count(long added, int depth, Location where)
    {
        values += added;
        deepest = Math.Max(deepest, depth);
        if (depth > MaxNesting)
            throw new InputException(
                where,
                $"The file nests deeper than the limit of {MaxNesting} levels.",
                "Remove the extra brackets or indentation."
            );
        if (values > MaxValues)
            throw new InputException(
                where,
                $"With its aliases expanded, the file holds more than the limit of {MaxValues:N0} values.",
                "Use fewer aliases, and keep long series in a record."
            );
    }

    private Sequence ReadSequence(Location where, int depth)
    {
        List<DocumentNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(Read(depth + 1));
        return new Sequence(where, items);
    }

    private Mapping ReadMapping(Location where, int depth)
    {
        List<(Scalar Key, DocumentNode Value)> entries = [],
            merged = [];
        Dictionary<string, Scalar> keys = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            DocumentNode written = Read(depth + 1),
                value = Read(depth + 1);
            if (written is not Scalar key)
                diagnostics.Error(written.Where, "A key must be a name, not a list or a map.", "Put it in quotes.");
            else if (key is { Text: "<<", IsQuoted: false })
                merged.AddRange((value is Sequence several ? several.Items : [value]).SelectMany(Merge));
            else if (keys.TryAdd(key.Text, key))
                entries.Add((key, value));
            else
                diagnostics.Error(
                    key.Where,
                    $"\"{key.Text}\" is given twice, on lines {keys[key.Text].Where.Line} and {key.Where.Line}.",
                    "Rename or remove one of them."
                );
        }

        entries.AddRange(merged.Where(entry => keys.TryAdd(entry.Key.Text, entry.Key)));
        return new Mapping(where, entries);
    }

    private static IEnumerable<(Scalar Key, DocumentNode Value)> Merge(DocumentNode source) =>
        source is Mapping mapping
            ? mapping.Entries
            : throw new InputException(
                source.Where,
                "Only a map can be merged with \"<<\".",
                "Name the anchor of a map, as in \"<<: *defaults\"."
            );

    private Location At(Mark start, Mark end)
    {
        int line = (int)Math.Clamp(start.Line, 1, lines.Length);
        string text = lines[line - 1];
        return new Location(
            file,
            line,
            (int)start.Column,
            end.Line == start.Line ? (int)(end.Column - start.Column) : text.Length,
            text
        );
    }
}
