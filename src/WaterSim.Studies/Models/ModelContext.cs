using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Models;

/// <summary>
/// What a model's reader has to hand. Formulas are read through it, so that it knows which parameters are used.
/// </summary>
internal sealed record ModelContext(
    Diagnostics Diagnostics,
    StudyFiles Files,
    ParameterSet Parameters,
    IReadOnlyList<Alternative> Alternatives
)
{
    public IReadOnlyDictionary<string, RegisteredModel> Registered { get; init; } =
        new Dictionary<string, RegisteredModel>();

    /// <summary>A formula whose every name is a parameter or one of <paramref name="otherNames"/>.</summary>
    public Expression? Expression(Field field, IReadOnlyCollection<string>? otherNames = null)
    {
        if (field.Expression() is not { } written)
            return null;

        otherNames ??= [];
        string[] unknown =
        [
            .. written.Names().Where(name => !Parameters.AllNames.Contains(name) && !otherNames.Contains(name)),
        ];
        foreach (string name in unknown)
            field.Error(
                $"\"{name}\" means nothing in \"{field.Name}\".",
                Spelling.Advise(name, Parameters.AllNames.Concat(otherNames), "names")
            );
        return unknown.Length > 0 ? null : Parameters.Use(written);
    }

    /// <summary>
    /// A formula of the parameters alone, checked in every alternative to be finite and to pass
    /// <paramref name="isValid"/>.
    /// </summary>
    /// <param name="requirement">Completes "it must be ...".</param>
    public Formula? Formula(Field? field, Func<double, bool>? isValid = null, string requirement = "a finite number")
    {
        if (field is null || Expression(field) is not { } expression)
            return null;

        var formula = expression.Compile(Parameters.IndexOf);
        foreach (var alternative in expression is Constant ? Alternatives.Take(1) : Alternatives)
        {
            double value = formula.Evaluate(alternative.Parameters);
            if (double.IsFinite(value) && isValid?.Invoke(value) != false)
                continue;

            field.Error(
                double.IsFinite(value)
                    ? $"\"{field.Name}\" is {value:G6}, but must be {requirement}."
                    : $"\"{field.Name}\" does not come to a finite number.",
                Explain(alternative, expression)
                    + (
                        double.IsFinite(value)
                            ? "Give a value in that range."
                            : "Look for a division by zero, or a log or square root of a negative number."
                    )
            );
            return null;
        }

        return formula;
    }

    /// <summary>A whole number that is the same in every alternative, such as the years of a replication.</summary>
    public long? Integer(Field? field, long atLeast, long atMost)
    {
        var formula = Formula(
            field,
            value => double.IsInteger(value) && value >= atLeast && value <= atMost,
            $"a whole number from {atLeast:N0} to {atMost:N0}"
        );
        if (formula is null)
            return null;

        double first = formula.Evaluate(Alternatives[0].Parameters);
        if (Alternatives.All(alternative => formula.Evaluate(alternative.Parameters) == first))
            return (long)first;
        field!.Error(
            $"\"{field.Name}\" differs between alternatives, which must be judged alike.",
            "Give a plain number."
        );
        return null;
    }

    /// <summary>
    /// A first line for a fix, such as <c>In alternative "small", size is 40.</c>; empty if no parameter is involved.
    /// </summary>
    public string Explain(Alternative alternative, params Expression[] expressions)
    {
        string[] values =
        [
            .. expressions
                .SelectMany(expression => expression.Names())
                .Distinct()
                .Where(name => Parameters.IndexOf(name) >= 0)
                .Select(name => $"{name} is {alternative.Parameters[Parameters.IndexOf(name)]:G6}"),
        ];
        return values.Length == 0 ? "" : $"In alternative \"{alternative.Name}\", {string.Join(" and ", values)}.\n";
    }
}
