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
    /// <summary>The programs and plugins that a silo may run, by name.</summary>
    public IReadOnlyDictionary<string, RegisteredModel> Registered { get; init; } =
        new Dictionary<string, RegisteredModel>();

    /// <summary>A formula whose every name is a parameter or one of <paramref name="otherNames"/>.</summary>
    public Expression? Expression(Field field, IReadOnlyCollection<string>? otherNames = null)
    {
        if (field.Expression() is not { } written)
            return null;

        otherNames ??= [];
        var known = Parameters.AllNames.Concat(otherNames);
        string[] unknown = [.. written.Names().Where(name => !IsKnown(name))];
        foreach (string name in unknown)
            field.Error($"\"{name}\" means nothing in \"{field.Name}\".", Spelling.Advise(name, known, "names"));
        return unknown.Length > 0 ? null : Parameters.Use(written);

        bool IsKnown(string name) => Parameters.AllNames.Contains(name) || otherNames.Contains(name);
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
        var toCheck = expression is Constant ? Alternatives.Take(1) : Alternatives;
        foreach (var alternative in toCheck)
        {
            double value = formula.Evaluate(alternative.Parameters);
            if (!double.IsFinite(value))
            {
                const string Fix = "Look for a division by zero, or a log or square root of a negative number.";
                field.Error(
                    $"\"{field.Name}\" does not come to a finite number.",
                    Explain(alternative, expression) + Fix
                );
                return null;
            }

            if (isValid is not null && !isValid(value))
            {
                string fix = Explain(alternative, expression) + "Give a value in that range.";
                field.Error($"\"{field.Name}\" is {value:G6}, but must be {requirement}.", fix);
                return null;
            }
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
        if (field is null || formula is null)
            return null;

        double first = formula.Evaluate(Alternatives[0].Parameters);
        if (Alternatives.All(alternative => formula.Evaluate(alternative.Parameters) == first))
            return (long)first;

        field.Error(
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
        var names = expressions.SelectMany(expression => expression.Names()).Distinct();
        string[] parameters = [.. names.Where(name => Parameters.IndexOf(name) >= 0)];
        if (parameters.Length == 0)
            return "";

        var values = parameters.Select(name => $"{name} is {alternative.Parameters[Parameters.IndexOf(name)]:G6}");
        return $"In alternative \"{alternative.Name}\", {string.Join(" and ", values)}.\n";
    }
}
