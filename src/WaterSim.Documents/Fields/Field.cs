using System.Diagnostics;
using System.Globalization;
using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;

namespace WaterSim.Documents.Fields;

/// <summary>
/// One named value of a study. A reading that fails reports why and gives null or nothing, so that checking goes on.
/// </summary>
/// <param name="KeyWhere">Where the name is written.</param>
internal sealed record Field(string Name, DocumentNode Node, Location KeyWhere, Diagnostics Diagnostics)
{
    /// <summary>
    /// The value itself if it is a scalar; otherwise its key, which is easier to recognise than an opening bracket.
    /// </summary>
    public Location Where => Node is Scalar { IsNull: false } ? Node.Where : KeyWhere;

    public void Error(string message, string fix) => Diagnostics.Error(Where, message, fix);

    public void Warning(string message, string? fix = null) => Diagnostics.Warning(Where, message, fix);

    /// <summary>
    /// The same field with its faults unreported, for a look at a value that is read in earnest elsewhere.
    /// </summary>
    public Field Silenced() => this with { Diagnostics = new Diagnostics() };

    public string? Text()
    {
        if (Node is Scalar { IsNull: false } scalar)
            return scalar.Text;

        ReportWrongShape("a single value");
        return null;
    }

    public string? Choice(params IReadOnlyCollection<string> words)
    {
        string? text = Text();
        if (text is null || words.Contains(text))
            return text;

        Error($"\"{text}\" is not a known {Name}.", Spelling.Advise(text, words, "choices"));
        return null;
    }

    /// <param name="names">In the order of the enumeration.</param>
    public T? Choice<T>(IReadOnlyList<string> names)
        where T : struct, Enum
    {
        if (Choice(names) is not { } word)
            return null;
        return Enum.GetValues<T>()[names.ToList().IndexOf(word)];
    }

    public bool? Flag()
    {
        string? text = Text()?.ToLowerInvariant();
        switch (text)
        {
            case "true" or "yes":
                return true;
            case "false" or "no":
                return false;
            case null:
                return null;
            default:
                Error($"\"{Name}\" is \"{text}\", which is neither true nor false.", "Write true or false.");
                return null;
        }
    }

    /// <summary>A formula, with its names not yet checked.</summary>
    public Expression? Expression()
    {
        // YAML reads a lone bracketed name as a list of one.
        if (Node is Sequence { Items: [Scalar { IsQuoted: false } only] } && !IsNumber(only.Text))
            return new Name(only.Text);

        if (Text() is not { } text)
            return null;
        return Diagnostics.Catch(() => ExpressionParser.Parse(text, Where));
    }

    /// <summary>A finite number, or a formula with no names such as 1/3, within the bounds given.</summary>
    public double? Number(double? atLeast = null, double? above = null, double? atMost = null, double? below = null)
    {
        if (Expression()?.Fold(_ => null) is not { } expression)
            return null;
        if (expression is not Constant constant || !double.IsFinite(constant.Value))
        {
            Error($"\"{Name}\" must be a plain, finite number.", "Write one such as 12, 0.95 or 2.5e6.");
            return null;
        }

        double value = constant.Value;
        var limits = new FieldLimits(atLeast, above, atMost, below);
        if (!limits.Exclude(value))
            return value;

        bool looksLikePercentage = (atMost ?? below) == 1 && value is > 1 and <= 100;
        string fix = looksLikePercentage
            ? $"Write a share: {value / 100:0.######} for {value}%."
            : "Give a value in that range.";
        Error($"\"{Name}\" is {value}, but must be {limits.InWords()}.", fix);
        return null;
    }

    public long? Integer(long atLeast = 0, long atMost = int.MaxValue)
    {
        if (Number(atLeast: atLeast, atMost: atMost) is not { } value)
            return null;
        if (double.IsInteger(value))
            return (long)value;

        Error($"\"{Name}\" is {value}, but must be a whole number.", $"Write {Math.Ceiling(value)}.");
        return null;
    }

    public IReadOnlyList<Field> List()
    {
        if (Node is Sequence sequence)
            return [.. sequence.Items.Select(item => new Field(Name, item, item.Where, Diagnostics))];

        ReportWrongShape("a list, such as [1, 2]");
        return [];
    }

    /// <summary>A list, or one value that stands for a list of one.</summary>
    public IReadOnlyList<Field> OneOrMore() => Node is Scalar { IsNull: false } ? [this] : List();

    /// <summary>
    /// The entries of a map whose keys are the user's names. A key with nothing after it is an empty map.
    /// </summary>
    public IReadOnlyList<Field> Entries()
    {
        if (Node is Mapping mapping)
            return [.. mapping.Entries.Select(entry => Entry(entry.Key, entry.Value))];

        if (Node is not Scalar { IsNull: true })
            ReportWrongShape("a map, such as {name: value}");
        return [];
    }

    /// <summary>One entry, unchecked: for the key that decides which schema the rest has.</summary>
    public Field? Peek(string key) => Node is Mapping ? Entries().FirstOrDefault(entry => entry.Name == key) : null;

    /// <summary>A map with fixed keys. Unknown and missing keys are reported.</summary>
    /// <param name="what">How messages name it, such as <c>reservoir "dam"</c>; by default, its key.</param>
    public Section Section(ObjectSchema schema, string? what = null) => new(this, schema, what ?? $"\"{Name}\"");

    private static bool IsNumber(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out _);

    private Field Entry(Scalar key, DocumentNode value) => new(key.Text, value, key.Where, Diagnostics);

    private void ReportWrongShape(string wanted)
    {
        string fault = Node switch
        {
            Scalar { IsNull: true } => "has no value",
            Scalar => "cannot be a single value",
            Sequence => "cannot be a list",
            Mapping => "cannot be a map",
            _ => throw new UnreachableException(),
        };
        Error($"\"{Name}\" {fault}.", $"Give {wanted}.");
    }

    /// <summary>The limits of a number. One that is null does not apply.</summary>
    private readonly record struct FieldLimits(double? AtLeast, double? Above, double? AtMost, double? Below)
    {
        public bool Exclude(double value) => value < AtLeast || value <= Above || value > AtMost || value >= Below;

        /// <summary>Such as "above 0 and at most 1".</summary>
        public string InWords()
        {
            string?[] phrases =
            [
                Phrase("at least", AtLeast),
                Phrase("above", Above),
                Phrase("at most", AtMost),
                Phrase("below", Below),
            ];
            return string.Join(" and ", phrases.OfType<string>());
        }

        private static string? Phrase(string relation, double? limit)
        {
            if (limit is not { } value)
                return null;
            return double.IsInteger(value) ? $"{relation} {value:N0}" : $"{relation} {value:#,0.##########}";
        }
    }
}
