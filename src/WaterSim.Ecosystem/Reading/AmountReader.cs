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
    private readonly Dictionary<string, int> slots = new()
    {
        ["month"] = ConditionSlots.Month,
        ["year"] = ConditionSlots.Year,
    };

    /// <summary>Set where names are unknown because of a fault that has been reported already.</summary>
    public bool ForgivesUnknownNames { get; init; }

    public ModelContext Context => context;

    /// <summary>Lets formulas use a name from now on.</summary>
    public void Define(string name, int slot, Location where)
    {
        if (context.Parameters.AllNames.Contains(name) || !slots.TryAdd(name, slot))
            context.Diagnostics.Error(
                where,
                $"\"{name}\" already means something else.",
                "Give each parameter, factor, profile and site a name of its own."
            );
    }

    /// <summary>
    /// A number that may change from step to step. Null if the key is absent, or after reporting an error.
    /// </summary>
    public Amount? Read(Field? field, Bounds bounds)
    {
        if (field?.Node is not Sequence { Items: not [Scalar] })
            return field is null ? null : Of(field, [field], bounds, slots.Keys);
        if (isMonthly && field.List().Count == 12)
            return Of(field, field.List(), bounds, slots.Keys);
        field.Error(
            $"\"{field.Name}\" is a list of {field.List().Count} values.",
            isMonthly ? "Give 12, January first, or one." : "Give one. A list of 12 needs \"step: month\"."
        );
        return null;
    }

    /// <summary>A number that depends on the parameters alone.</summary>
    public Amount? Fixed(Field? field, Bounds bounds) => field is null ? null : Of(field, [field], bounds, []);

    /// <summary>What a reservoir starts with, which must fit in it.</summary>
    public Amount? Initial(Section reservoir)
    {
        CheckEach([reservoir["initial"], reservoir["capacity"]], values =>
        {
            if (values[0] > values[1])
                throw new InputException(
                    reservoir["initial"]!.Where,
                    $"The reservoir starts with {values[0]:G6} but holds only {values[1]:G6}.",
                    "Lower \"initial\", or remove it to start full."
                );
        });
        return Read(reservoir["initial"], Bounds.NotNegative);
    }

    /// <summary>
    /// Runs a check on each alternative's values of some fields, if they depend on nothing else, and reports its first
    /// complaint.
    /// </summary>
    public void CheckEach(IReadOnlyList<Field?> fields, Action<double[]> check)
    {
        var expressions = fields
            .Select(field => field?.Node is Scalar ? (field with { Diagnostics = new() }).Expression() : null)
            .ToList();
        if (
            expressions.Exists(expression =>
                expression is null || expression.Names().Except(context.Parameters.AllNames).Any()
            )
        )
            return;

        Expression[] used = [.. expressions.Select(expression => context.Parameters.Use(expression!))];
        var formulas = Array.ConvertAll(used, expression => expression.Compile(context.Parameters.IndexOf));
        foreach (
            var alternative in used.All(expression => expression is Constant)
                ? context.Alternatives.Take(1)
                : context.Alternatives
        )
        {
            try
            {
                check(Array.ConvertAll(formulas, formula => formula.Evaluate(alternative.Parameters)));
            }
            catch (InputException fault)
            {
                context.Diagnostics.Add(
                    fault.Diagnostics[0] with
                    {
                        Fix = context.Explain(alternative, used) + fault.Diagnostics[0].Fix,
                    }
                );
                return;
            }
        }
    }

    private Amount? Of(Field field, IReadOnlyList<Field> parts, Bounds bounds, IReadOnlyCollection<string> names)
    {
        var expressions = parts.Select(part => Checked(part, bounds, names)).ToList();
        if (expressions.Contains(null))
            return null;
        int SlotOf(string name) =>
            context.Parameters.IndexOf(name) is >= 0 and var index
                ? ConditionSlots.FirstParameter + index
                : slots[name];
        return expressions is [Constant only]
            ? new Amount(only.Value)
            : new Amount(
                [.. expressions.Select(expression => expression!.Compile(SlotOf))],
                bounds,
                field.Name,
                field.Where
            );
    }

    private Expression? Checked(Field part, Bounds bounds, IReadOnlyCollection<string> names)
    {
        var expression = context.Expression(ForgivesUnknownNames ? part with { Diagnostics = new() } : part, names);
        bool isFixed = expression?.Names().All(name => context.Parameters.IndexOf(name) >= 0) == true;
        return isFixed && context.Formula(part, bounds.Hold, bounds.Words) is null ? null : expression;
    }
}
