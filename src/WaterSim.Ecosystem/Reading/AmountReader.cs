using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Ecosystem.Economies;
using WaterSim.Studies.Models;

namespace WaterSim.Ecosystem.Reading;

/// <summary>
/// Reads an economy's numbers. One that depends on the parameters alone is checked now, in every alternative; the rest,
/// as they are used.
/// </summary>
/// <param name="isMonthly">Whether a list of 12 values has a meaning.</param>
internal sealed class AmountReader(ModelContext context, bool isMonthly)
{
    // What formulas may name besides the parameters.
    private readonly Dictionary<string, int> slots = new()
    {
        ["month"] = ConditionSlots.Month,
        ["year"] = ConditionSlots.Year,
    };

    /// <summary>Set where names are unknown because of a fault that has been reported already.</summary>
    public bool ForgivesUnknownNames { get; init; }

    public ModelContext Context => context;

    /// <summary>Whether a field is a list of values. YAML also reads a lone bracketed name as a list.</summary>
    public static bool IsList(Field field) => field.Node is Sequence { Items: not [Scalar] };

    /// <summary>Lets the formulas that are read after this use a name.</summary>
    public void Define(string name, int slot, Location where)
    {
        if (context.Parameters.AllNames.Contains(name) || !slots.TryAdd(name, slot))
        {
            context.Diagnostics.Error(
                where,
                $"\"{name}\" already means something else.",
                "Give each parameter, factor, profile and site a name of its own."
            );
        }
    }

    /// <summary>
    /// A number that may change from step to step. Null if the key is absent, or after reporting an error.
    /// </summary>
    public Amount? Read(Field? field, Bounds bounds)
    {
        if (field is null)
            return null;
        if (!IsList(field))
            return Compile(field, [field], bounds, slots.Keys);

        var items = field.List();
        if (isMonthly && items.Count == 12)
            return Compile(field, items, bounds, slots.Keys);

        string fix = isMonthly ? "Give 12, January first, or one." : "Give one. A list of 12 needs \"step: month\".";
        field.Error($"\"{field.Name}\" is a list of {items.Count} values.", fix);
        return null;
    }

    /// <summary>The same, with 0 in place of null.</summary>
    /// <param name="bounds">By default, 0 or more.</param>
    public Amount ReadOrZero(Field? field, Bounds? bounds = null) =>
        Read(field, bounds ?? Bounds.NotNegative) ?? Amount.Zero;

    /// <summary>
    /// A number that depends on the parameters alone. 0 if the key is absent, or after reporting an error.
    /// </summary>
    public Amount ReadFixed(Field? field, Bounds bounds)
    {
        if (field is null)
            return Amount.Zero;
        return Compile(field, [field], bounds, otherNames: []) ?? Amount.Zero;
    }

    /// <summary>What a reservoir starts with, which must fit in it.</summary>
    public Amount? ReadInitial(Section reservoir)
    {
        if (reservoir["initial"] is not { } initial)
            return null;

        CheckEach([initial, reservoir["capacity"]], values => RequireFits(values[0], values[1], initial.Where));
        return Read(initial, Bounds.NotNegative);
    }

    /// <summary>
    /// Runs a check on each alternative's values of some fields, if all are there and depend on nothing but the
    /// parameters. Reports the first <see cref="InputException"/> that it throws.
    /// </summary>
    public void CheckEach(IReadOnlyList<Field?> fields, Action<double[]> check)
    {
        Expression[] written = [.. fields.Select(FixedExpression).OfType<Expression>()];
        if (written.Length < fields.Count)
            return;

        var expressions = Array.ConvertAll(written, context.Parameters.Use);
        var formulas = Array.ConvertAll(expressions, expression => expression.Compile(context.Parameters.IndexOf));
        bool areConstant = expressions.All(expression => expression is Constant);
        foreach (var alternative in areConstant ? context.Alternatives.Take(1) : context.Alternatives)
        {
            try
            {
                check(Array.ConvertAll(formulas, formula => formula.Evaluate(alternative.Parameters)));
            }
            catch (InputException exception)
            {
                var fault = exception.Diagnostics[0];
                context.Diagnostics.Add(fault with { Fix = context.Explain(alternative, expressions) + fault.Fix });
                return;
            }
        }
    }

    private static void RequireFits(double initial, double capacity, Location where)
    {
        if (initial > capacity)
        {
            throw new InputException(
                where,
                $"The reservoir starts with {initial:G6} but holds only {capacity:G6}.",
                "Lower \"initial\", or remove it to start full."
            );
        }
    }

    /// <summary>Null, with nothing reported, unless the field is a sound formula of the parameters alone.</summary>
    private Expression? FixedExpression(Field? field)
    {
        if (field?.Node is not Scalar || field.Silenced().Expression() is not { } expression)
            return null;
        return expression.Names().Except(context.Parameters.AllNames).Any() ? null : expression;
    }

    /// <param name="parts">The field itself, or its twelve months.</param>
    private Amount? Compile(
        Field field,
        IReadOnlyList<Field> parts,
        Bounds bounds,
        IReadOnlyCollection<string> otherNames
    )
    {
        Expression[] expressions = [.. parts.Select(part => ReadPart(part, bounds, otherNames)).OfType<Expression>()];
        if (expressions.Length < parts.Count)
            return null;
        if (expressions is [Constant only])
            return new Amount(only.Value);

        var formulas = Array.ConvertAll(expressions, expression => expression.Compile(SlotOf));
        return new Amount(formulas, bounds, field.Name, field.Where);
    }

    private Expression? ReadPart(Field part, Bounds bounds, IReadOnlyCollection<string> otherNames)
    {
        if (context.Expression(ForgivesUnknownNames ? part.Silenced() : part, otherNames) is not { } expression)
            return null;

        bool isFixed = expression.Names().All(name => context.Parameters.IndexOf(name) >= 0);
        if (isFixed && context.Formula(part, bounds.Contain, bounds.Words) is null)
            return null;
        return expression;
    }

    private int SlotOf(string name)
    {
        int parameter = context.Parameters.IndexOf(name);
        return parameter >= 0 ? ConditionSlots.FirstParameter + parameter : slots[name];
    }
}
