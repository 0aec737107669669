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

    public string? Text()
    {
        if (Node is Scalar { IsNull: false } scalar)
            return scalar.Text;
        Mismatch("a single value");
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
        where T : struct, Enum => Choice(names) is { } word ? Enum.GetValues<T>()[names.ToList().IndexOf(word)] : null;

    public bool? Flag()
    {
        string? text = Text()?.ToLowerInvariant();
        if (text is "true" or "yes" or "false" or "no")
            return text is "true" or "yes";
        if (text is not null)
            Error($"\"{Name}\" is \"{text}\", which is neither true nor false.", "Write true or false.");
        return null;
    }

    /// <summary>A formula, with its names not yet checked.</summary>
    public Expression? Expression()
    {
        // YAML reads a lone bracketed name as a list of one.
        if (
            Node is Sequence { Items: [Scalar { IsQuoted: false } only] }
            && !double.TryParse(only.Text, CultureInfo.InvariantCulture, out _)
        )
            return new Name(only.Text);
        return Text() is { } text ? Diagnostics.Catch(() => ExpressionParser.Parse(text, Where)) : null;
    }

    /// <summary>A finite number, or a formula with no names such as 1/3, within the bounds given.</summary>
    public double? Number(double? atLeast = null, double? above = null, double? atMost = null, double? below = null)
    {
        if (Expression()?.Fold(_ => null) is not { } expression)
            return null;
        if (expression is not Constant { Value: var value } || !double.IsFinite(value))
        {
            Error($"\"{Name}\" must be a plain, finite number.", "Write one such as 12, 0.95 or 2.5e6.");
            return null;
        }

        if (!(value < atLeast || value <= above || value > atMost || value >= below))
            return value;
        (string Words, double? Bound)[] bounds =
        [
            ("at least", atLeast),
            ("above", above),
            ("at most", atMost),
            ("below", below),
        ];
        string range = string.Join(
            " and ",
            bounds
                .Where(b => b.Bound is not null)
                .Select(b =>
                    $"{b.Words} {(double.IsInteger(b.Bound!.Value) ? $"{b.Bound:N0}" : $"{b.Bound:#,0.##########}")}"
                )
        );
        bool isPercentage = (atMost ?? below) == 1 && value is > 1 and <= 100;
        Error(
            $"\"{Name}\" is {value}, but must be {range}.",
            isPercentage ? $"Write a share: {value / 100:0.######} for {value}%." : "Give a value in that range."
        );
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
        Mismatch("a list, such as [1, 2]");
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
            return
            [
                .. mapping.Entries.Select(entry => new Field(
                    entry.Key.Text,
                    entry.Value,
                    entry.Key.Where,
                    Diagnostics
                )),
            ];
        if (Node is not Scalar { IsNull: true })
            Mismatch("a map, such as {name: value}");
        return [];
    }

    /// <summary>One entry, unchecked: for the key that decides which form the rest has.</summary>
    public Field? Peek(string key) => Node is Mapping ? Entries().FirstOrDefault(entry => entry.Name == key) : null;

    /// <summary>A map with fixed keys. Unknown and missing keys are reported.</summary>
    /// <param name="what">How messages name it, such as <c>reservoir "dam"</c>; by default, its key.</param>
    public Section Section(ObjectSchema form, string? what = null) => new(this, form, what ?? $"\"{Name}\"");

    private void Mismatch(string wanted) =>
        Error(
            Node switch
            {
                Scalar { IsNull: true } => $"\"{Name}\" has no value.",
                Scalar => $"\"{Name}\" cannot be a single value.",
                Sequence => $"\"{Name}\" cannot be a list.",
                _ => $"\"{Name}\" cannot be a map.",
            },
            $"Give {wanted}."
        );
}
