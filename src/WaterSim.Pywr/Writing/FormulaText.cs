using WaterSim.Core.Input;

namespace WaterSim.Pywr.Writing;

/// <summary>
/// A formula being written for people to read: no needless brackets, and plain numbers already worked out.
/// </summary>
internal sealed record FormulaText
{
    private const int MaxNestedChoices = 4;

    private readonly Binding binding;

    private FormulaText(string text, Binding binding)
    {
        Text = text;
        this.binding = binding;
    }

    /// <summary>How tightly its outermost operator holds it together, from loosest to tightest.</summary>
    private enum Binding
    {
        Comparison,
        Sum,
        Product,
        Atom,
    }

    public string Text { get; }

    /// <summary>Set if it is a plain number.</summary>
    public double? Number { get; private init; }

    public bool IsPlainName => IsWord(Text);

    /// <summary>Set if it is a quotient, so that multiplying by the divisor can cancel it.</summary>
    private (FormulaText Dividend, FormulaText Divisor)? Quotient { get; init; }

    public static implicit operator FormulaText(double number)
    {
        // Adding 0 turns -0 into 0.
        string text = (number + 0.0).ToString("R");
        return new(text, number < 0 ? Binding.Product : Binding.Atom) { Number = number };
    }

    public static FormulaText operator +(FormulaText a, FormulaText b)
    {
        if (a.Number + b.Number is { } sum)
            return sum;
        if (a.Number == 0)
            return b;
        if (b.Number <= 0)
            return a - -b;
        return Join(a, "+", b, Binding.Sum);
    }

    public static FormulaText operator -(FormulaText a, FormulaText b)
    {
        if (a.Number - b.Number is { } difference)
            return difference;
        if (b.Number == 0)
            return a;
        if (a.Number == 0)
            return -b;
        if (b.Number < 0)
            return a + -b;
        return Join(a, "-", b, Binding.Sum);
    }

    public static FormulaText operator -(FormulaText a)
    {
        if (a.Number is { } number)
            return -number;
        return new FormulaText($"-{a.AsOperand(Binding.Atom)}", Binding.Product);
    }

    public static FormulaText operator *(FormulaText a, FormulaText b)
    {
        if (a.Number * b.Number is { } product)
            return product;
        if (a.Number == 1)
            return b;
        if (b.Number == 1 || a.Number == 0)
            return a;
        if (a.Quotient is { } quotient && quotient.Divisor == b)
            return quotient.Dividend;
        return Join(a, "*", b, Binding.Product);
    }

    public static FormulaText operator /(FormulaText a, FormulaText b)
    {
        if (b.Number == 1)
            return a;
        if (b.Number != 0 && a.Number / b.Number is { } quotient)
            return quotient;
        return Join(a, "/", b, Binding.Product) with { Quotient = (a, b) };
    }

    public static FormulaText Name(string name) => new(name, Binding.Atom);

    /// <summary>Something that a node or link has, such as <c>[upper dam].storage</c>.</summary>
    public static FormulaText Member(string owner, string member)
    {
        if (owner.Contains(']') || owner != owner.Trim())
        {
            throw new InputException(
                null,
                $"The name \"{owner}\" cannot stand in a formula.",
                "Take the \"]\" or the outer spaces out of it."
            );
        }

        bool needsBrackets = owner.Length == 0 || char.IsDigit(owner[0]) || !IsWord(owner);
        return Name(needsBrackets ? $"[{owner}].{member}" : $"{owner}.{member}");
    }

    public static FormulaText Min(params IReadOnlyList<FormulaText> values) =>
        values.Count == 1 ? values[0] : Call("min", values);

    public static FormulaText Max(params IReadOnlyList<FormulaText> values) =>
        values.Count == 1 ? values[0] : Call("max", values);

    public static FormulaText Compare(FormulaText a, string sign, FormulaText b) =>
        new($"{a.AsOperand(Binding.Sum)} {sign} {b.AsOperand(Binding.Sum)}", Binding.Comparison);

    public static FormulaText If(FormulaText condition, FormulaText then, FormulaText otherwise) =>
        then == otherwise ? then : Call("if", condition, then, otherwise);

    public static FormulaText Sum(IEnumerable<FormulaText> terms) =>
        terms.Aggregate((FormulaText)0, (sum, term) => sum + term);

    /// <summary>The choice at a position, counted from 0.</summary>
    public static FormulaText Pick(FormulaText position, IReadOnlyList<FormulaText> choices)
    {
        if (choices.Count > MaxNestedChoices)
            return Sum(choices.Select((choice, i) => choice * Compare(position, "==", i)));

        var formula = choices[^1];
        for (int i = choices.Count - 2; i >= 0; i--)
            formula = If(Compare(position, "==", i), choices[i], formula);
        return formula;
    }

    public FormulaText Power(int exponent) =>
        exponent switch
        {
            0 => 1,
            1 => this,
            _ => new FormulaText($"{AsOperand(Binding.Atom)} ^ {exponent}", Binding.Product),
        };

    public override string ToString() => Text;

    private static bool IsWord(string text) => text.All(c => char.IsLetterOrDigit(c) || c == '_');

    private static FormulaText Call(string function, params IReadOnlyList<FormulaText> arguments) =>
        new($"{function}({string.Join(", ", arguments)})", Binding.Atom);

    // Operators group to the left, so the right side must bind more tightly than the operator.
    private static FormulaText Join(FormulaText a, string sign, FormulaText b, Binding binding) =>
        new($"{a.AsOperand(binding)} {sign} {b.AsOperand(binding + 1)}", binding);

    /// <summary>Its text, in brackets unless it binds as tightly as is needed.</summary>
    private string AsOperand(Binding needed) => binding >= needed ? Text : $"({Text})";
}
