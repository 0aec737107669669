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

    // The lines of each part, not yet indented.
    private readonly List<string> parameters = [];
    private readonly List<string> profiles = [];
    private readonly List<string> rules = [];
    private readonly List<string> nodes = [];
    private readonly List<string> links = [];
    private readonly List<string> grid = [];

    // The names that mean something in a formula.
    private readonly HashSet<string> formulaNames =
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

    /// <summary>The names of nodes and links. They must all differ, since outputs are named after both.</summary>
    public HashSet<string> ElementNames { get; } = [];

    /// <summary>Text as a YAML value. JSON's way of quoting is also YAML's.</summary>
    public static string Quote(string text) =>
        SafeWithoutQuotes().IsMatch(text) && text != "null" ? text : JsonSerializer.Serialize(text, Readable);

    /// <summary>A name for a new node or link, as near to the one wanted as is free.</summary>
    public string NewElementName(string wanted) => ClaimName(ElementNames, wanted);

    public FormulaText AddParameter(string name, FormulaText value) => Define(parameters, name, value.Text);

    /// <summary>A parameter that the alternatives take through 0, 1, 2 and so on.</summary>
    public FormulaText AddScenario(string name, int size)
    {
        var parameter = AddParameter(name, 0);
        grid.Add($"{parameter}: {{from: 0, to: {size - 1}, step: 1}}");
        return parameter;
    }

    public FormulaText AddProfile(string name, IEnumerable<double> values)
    {
        var rows = values.Chunk(NumbersInRow).Select(row => string.Join(", ", row));
        return Define(profiles, name, $"[{string.Join(",\n      ", rows)}]");
    }

    public FormulaText AddRule(string name, FormulaText formula, string? comment = null)
    {
        string remark = comment is null ? "" : $"  # {OneLine(comment)}";
        return Define(rules, name, Quote(formula.Text) + remark);
    }

    public FormulaText AddTable(string name, FormulaText by, IEnumerable<(double X, double Y)> rows)
    {
        string table = string.Join(", ", rows.Select(row => $"[{row.X}, {row.Y}]"));
        return Define(rules, name, $"{{by: {Quote(by.Text)}, table: [{table}]}}");
    }

    public void AddNode(string name, string type, ElementKeys? keys = null)
    {
        var node = new ElementKeys().With("type", type);
        if (keys is not null)
            node.With(keys);
        nodes.Add($"{Quote(name)}: {node}");
    }

    /// <param name="name">From <see cref="NewElementName"/>; null for the usual one, if that is free.</param>
    public void AddLink(string from, string to, string? name = null, ElementKeys? keys = null)
    {
        string usualName = $"{from}_to_{to}";
        name ??= NewElementName(usualName);

        var link = new ElementKeys().With("from", from).With("to", to);
        if (name != usualName)
            link.With("name", name);
        if (keys is not null)
            link.With(keys);
        links.Add($"- {link}");
    }

    /// <param name="timeKeys">The model's keys for its steps and record, as lines of YAML.</param>
    public string ToYaml(string title, IEnumerable<string> comments, IEnumerable<string> timeKeys)
    {
        var yaml = new StringBuilder();
        foreach (string comment in comments)
            yaml.Append($"# {OneLine(comment)}\n");
        yaml.Append($"title: {Quote(title)}\n");

        yaml.Append("model:\n");
        foreach (string key in timeKeys.Prepend("kind: network"))
            yaml.Append($"  {key}\n");
        AppendPart(yaml, "parameters", parameters);
        AppendPart(yaml, "profiles", profiles);
        AppendPart(yaml, "rules", rules);
        AppendPart(yaml, "nodes", nodes);
        AppendPart(yaml, "links", links);

        if (grid.Count > 0)
            yaml.Append("alternatives:\n");
        AppendPart(yaml, "grid", grid);
        return yaml.Append("simulate: {replications: 1}\n").ToString();
    }

    private static void AppendPart(StringBuilder yaml, string key, List<string> lines)
    {
        if (lines.Count > 0)
            yaml.Append($"  {key}:\n");
        foreach (string line in lines)
            yaml.Append($"    {line}\n");
    }

    private static string OneLine(string text) => Diagnostic.Printable(text.ReplaceLineEndings(" "));

    /// <summary>Takes the name wanted, or else the first of NAME_2, NAME_3 and so on that is free.</summary>
    private static string ClaimName(HashSet<string> taken, string wanted)
    {
        string name = wanted;
        int suffix = 1;
        while (!taken.Add(name))
        {
            suffix++;
            name = $"{wanted}_{suffix}";
        }

        return name;
    }

    /// <summary>Adds a line to a part, under a name that formulas can use, and gives that name.</summary>
    private FormulaText Define(List<string> part, string wanted, string yaml)
    {
        string word = string.Concat(wanted.Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        string name = ClaimName(formulaNames, Unusable().IsMatch(word) ? $"_{word}" : word);
        part.Add($"{name}: {yaml}");
        return FormulaText.Name(name);
    }

    // A word or a formula, with nothing that YAML reads as its own, even inside {...}.
    [GeneratedRegex(@"\A-?[A-Za-z0-9_(]([A-Za-z0-9_ .+*/^()<>=-]*[A-Za-z0-9_)])?\z")]
    private static partial Regex SafeWithoutQuotes();

    // Names that a formula would take for a number, or for a column of the record.
    [GeneratedRegex(@"^(\d|$|series\d+$)")]
    private static partial Regex Unusable();
}
