using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using WaterSim.Core.Input;

namespace WaterSim.Pywr.Writing;

/// <summary>A study file being put together, part by part.</summary>
internal sealed partial class StudyDraft
{
    private const int NumbersInRow = 12;

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly List<string> parameters = [],
        profiles = [],
        rules = [],
        nodes = [],
        links = [],
        grid = [];
    private readonly HashSet<string> symbols =
    [
        "month",
        "year",
        "week",
        "days",
        "day_of_year",
        "calendar_year",
        "and",
        "or",
        "unlimited",
        "null",
    ];

    /// <summary>The names of nodes and links, which share their outputs' names.</summary>
    public HashSet<string> Places { get; } = [];

    /// <summary>Text as a YAML value. JSON's way of quoting is also YAML's.</summary>
    public static string Quote(string text) =>
        Plain().IsMatch(text) && text != "null" ? text : JsonSerializer.Serialize(text, Readable);

    /// <summary>A name for a new node or link, as near to the one wanted as is free.</summary>
    public string NewPlace(string wanted) => Claim(Places, wanted);

    public FormulaText AddParameter(string name, double value) => Define(parameters, name, $"{(FormulaText)value}");

    /// <summary>A parameter that the alternatives take through 0, 1, 2 and so on.</summary>
    public FormulaText AddScenario(string name, int size)
    {
        var parameter = AddParameter(name, 0);
        grid.Add($"{parameter}: {{from: 0, to: {size - 1}, step: 1}}");
        return parameter;
    }

    public FormulaText AddProfile(string name, IEnumerable<double> values) =>
        Define(
            profiles,
            name,
            $"[{string.Join(",\n      ", values.Chunk(NumbersInRow).Select(row => string.Join(", ", row)))}]"
        );

    public FormulaText AddRule(string name, FormulaText formula, string? comment = null) =>
        Define(rules, name, Quote(formula.Text) + (comment is null ? "" : $"  # {OneLine(comment)}"));

    public FormulaText AddTable(string name, FormulaText by, IEnumerable<(double X, double Y)> rows) =>
        Define(
            rules,
            name,
            $"{{by: {Quote(by.Text)}, table: [{string.Join(", ", rows.Select(row => $"[{row.X}, {row.Y}]"))}]}}"
        );

    public void AddNode(string name, string type, ElementKeys? keys = null) =>
        nodes.Add($"{Quote(name)}: {new ElementKeys().With("type", type).With(keys ?? new ElementKeys())}");

    /// <param name="name">From <see cref="NewPlace"/>; null for the usual one.</param>
    public void AddLink(string from, string to, string? name = null, ElementKeys? keys = null)
    {
        var link = new ElementKeys().With("from", from).With("to", to);
        name ??= NewPlace($"{from}_to_{to}");
        links.Add($"- {(name == $"{from}_to_{to}" ? link : link.With("name", name)).With(keys ?? new ElementKeys())}");
    }

    /// <param name="time">The model's keys for its steps and record, as lines of YAML.</param>
    public string ToYaml(string title, IEnumerable<string> comments, IEnumerable<string> time)
    {
        var yaml = new StringBuilder();
        Write("# ", comments.Select(OneLine));
        Write("", [$"title: {Quote(title)}", "model:"]);
        Write("  ", time.Prepend("kind: network"));
        foreach (
            var (key, entries) in new[]
            {
                ("parameters", parameters),
                ("profiles", profiles),
                ("rules", rules),
                ("nodes", nodes),
                ("links", links),
            }
        )
        {
            Write("  ", entries.Count > 0 ? [$"{key}:"] : []);
            Write("    ", entries);
        }

        Write("", grid.Count > 0 ? ["alternatives:", "  grid:"] : []);
        Write("    ", grid);
        return yaml.Append("simulate: {replications: 1}\n").ToString();

        void Write(string indent, IEnumerable<string> lines) =>
            yaml.AppendJoin("", lines.Select(line => $"{indent}{line}\n"));
    }

    private static string OneLine(string text) => Diagnostic.Printable(text.ReplaceLineEndings(" "));

    private static string Claim(HashSet<string> taken, string wanted) =>
        Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? wanted : $"{wanted}_{i}").First(taken.Add);

    private FormulaText Define(List<string> part, string wanted, string yaml)
    {
        string word = string.Concat(wanted.Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        string name = Claim(symbols, Unusable().IsMatch(word) ? $"_{word}" : word);
        part.Add($"{name}: {yaml}");
        return FormulaText.Name(name);
    }

    [GeneratedRegex(@"\A-?[A-Za-z0-9_(]([A-Za-z0-9_ .+*/^()<>=-]*[A-Za-z0-9_)])?\z")]
    private static partial Regex Plain();

    // Names that a formula would take for a number, or for a column of the record.
    [GeneratedRegex(@"^(\d|$|series\d+$)")]
    private static partial Regex Unusable();
}
