using WaterSim.Core.Input;

namespace WaterSim.Pywr.Writing;

/// <summary>
/// A formula being written for people to read: no needless brackets, and plain numbers already worked out.
/// </summary>
internal sealed record FormulaText
{
    private const int MaxNestedChoices = 4;

    private FormulaText(string text, Binding binding) => (Text, Strength) = (text, binding);

    private enum Binding
    {
        Comparison,
        Sum,
        Product,
        Whole,
    }

    public string Text { get; }

    /// <summary>Set if it is a plain number.</summary>
    public double? Number { get; private init; }

    private Binding Strength { get; }

    private (FormulaText Above, FormulaText Below)? Quotient { get; init; }

    public static implicit operator FormulaText(double number) =>
        new((number + 0.0).ToString("R"), number < 0 ? Binding.Product : Binding.Whole) { Number = number };

    public static FormulaText operator +(FormulaText a, FormulaText b) =>
        a.Number + b.Number
        ?? (
            a.Number == 0 ? b
            : b.Number <= 0 ? a - -b
            : Join(a, "+", b, Binding.Sum)
        );

    public static FormulaText operator -(FormulaText a, FormulaText b) =>
        a.Number - b.Number
        ?? (
            b.Number == 0 ? a
            : a.Number == 0 ? -b
            : b.Number < 0 ? a + -b
            : Join(a, "-", b, Binding.Sum)
        );

    public static FormulaText operator -(FormulaText a) =>
        -a.Number ?? new FormulaText($"-{a.Within(Binding.Whole)}", Binding.Product);

    public static FormulaText operator *(FormulaText a, FormulaText b) =>
        a.Number * b.Number
        ?? (
            a.Number == 1 ? b
            : b.Number == 1 ? a
            : a.Number == 0 ? a
            : a.Quotient?.Below == b ? a.Quotient.Value.Above
            : Join(a, "*", b, Binding.Product)
        );

    public static FormulaText operator /(FormulaText a, FormulaText b) =>
        b.Number == 1 ? a
        : b.Number != 0 && a.Number / b.Number is { } quotient ? quotient
        : Join(a, "/", b, Binding.Product) with { Quotient = (a, b) };

    public static FormulaText Name(string name) => new(name, Binding.Whole);

    /// <summary>Something that a node or link has, such as <c>[upper dam].storage</c>.</summary>
    public static FormulaText Member(string owner, string member)
    {
        if (owner.Contains(']') || owner != owner.Trim())
            throw new InputException(
                null,
                $"The name \"{owner}\" cannot stand in a formula.",
                "Take the \"]\" or the outer spaces out of it."
            );
        return Name(
            owner is [var first, ..] && !char.IsDigit(first) && owner.All(c => char.IsLetterOrDigit(c) || c == '_')
                ? $"{owner}.{member}"
                : $"[{owner}].{member}"
        );
    }

    public static FormulaText Call(string function, params IReadOnlyList<FormulaText> arguments) =>
        arguments is [var only] && function is "min" or "max"
            ? only
            : Name($"{function}({string.Join(", ", arguments)})");

    public static FormulaText Compare(FormulaText a, string sign, FormulaText b) =>
        new($"{a.Within(Binding.Sum)} {sign} {b.Within(Binding.Sum)}", Binding.Comparison);

    public static FormulaText If(FormulaText condition, FormulaText then, FormulaText otherwise) =>
        then == otherwise ? then : Call("if", condition, then, otherwise);

    public static FormulaText Sum(IEnumerable<FormulaText> terms) =>
        terms.Aggregate((FormulaText)0, (sum, term) => sum + term);

    /// <summary>The choice at a position, counted from 0.</summary>
    public static FormulaText Pick(FormulaText position, IReadOnlyList<FormulaText> choices) =>
        choices.Count > MaxNestedChoices
            ? Sum(choices.Select((choice, i) => choice * Compare(position, "==", i)))
            : choices
                .Index()
                .SkipLast(1)
                .Reverse()
                .Aggregate(choices[^1], (otherwise, choice) =>
                    If(Compare(position, "==", choice.Index), choice.Item, otherwise)
                );

    public FormulaText Power(int exponent) =>
        exponent switch
        {
            0 => 1,
            1 => this,
            _ => new FormulaText($"{Within(Binding.Whole)} ^ {exponent}", Binding.Product),
        };

    public override string ToString() => Text;

    private static FormulaText Join(FormulaText a, string sign, FormulaText b, Binding binding) =>
        new($"{a.Within(binding)} {sign} {b.Within(binding + 1)}", binding);

    private string Within(Binding needed) => Strength >= needed ? Text : $"({Text})";
}
