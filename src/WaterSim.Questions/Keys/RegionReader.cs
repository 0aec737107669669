using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Regions;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;

namespace WaterSim.Questions.Keys;

/// <summary>Reads <c>over</c> and <c>constraints</c>: the parameters that a question may change, and how far.</summary>
internal static class RegionReader
{
    public const int MaxVariables = 1000;

    private static readonly ObjectSchema Range = new(
        new("min", Schema.Number, "The lowest value.", Required: true),
        new("max", Schema.Number, "The highest value.", Required: true),
        new(
            "start",
            Schema.Number,
            "Where to start; by default the model's own value, or the middle if that is out of range."
        )
    );

    public static KeySchema Over { get; } =
        new("over", new MapSchema(Range), "The parameters to vary, each with its bounds.", Required: true);

    public static KeySchema Constraints { get; } =
        new(
            "constraints",
            new ListSchema(Schema.Text),
            "Linear conditions on them, such as \"start <= stop\" or \"w1 + w2 = 1\"."
        );

    /// <summary>Null after reporting an error.</summary>
    public static FeasibleRegion? Read(Field? over, Field? conditions, QuestionContext context)
    {
        int errors = context.Diagnostics.ErrorCount;
        var entries = over?.Entries() ?? [];
        if (over is not null && entries.Count is 0 or > MaxVariables)
            over.Error(
                $"\"over\" has {entries.Count:N0} parameters.",
                $"Name from 1 to {MaxVariables:N0}, as in {{size: {{min: 0, max: 100}}}}."
            );
        if (context.Alternatives.Count > 1)
            over?.Error(
                "The study has both \"over\" and several alternatives.",
                "Remove \"alternatives\". Parameters that are not in \"over\" keep the model's values."
            );

        var read = entries.Select(entry => ReadVariable(entry, context)).ToList();
        DecisionVariable[] variables = [.. read.Select(entry => entry.Variable)];
        double[] values = context.Alternatives[0].Parameters;
        var constraints = (conditions?.List() ?? [])
            .Select(field => (Field: field, Read: ReadConstraint(field, variables, values, context.Parameters)))
            .ToList();
        if (over is null || context.Diagnostics.ErrorCount > errors)
            return null;

        double[] wanted =
        [
            .. read.Select(entry =>
                Unit(entry.Variable, entry.Start ?? values[entry.Variable.Parameter]) is >= 0 and <= 1 and var unit
                    ? unit
                    : 0.5
            ),
        ];
        for (int count = 1; count <= constraints.Count; count++)
        {
            if (
                FeasibleRegion
                    .UnitSet(variables, constraints.Take(count).Select(constraint => constraint.Read!))
                    .Project([.. wanted])
            )
                continue;
            constraints[count - 1]
                .Field.Error(
                    $"The feasible set is empty: no point within the bounds meets \"{constraints[count - 1].Field.Text()}\"{(count > 1 ? " and the constraints before it" : "")}.",
                    "Widen the bounds, or loosen the constraint."
                );
            return null;
        }

        // Stated starts stay put, and the others move as little as the constraints need.
        var set = FeasibleRegion.UnitSet(variables, constraints.Select(constraint => constraint.Read!));
        var pinned = set with
        {
            Low = [.. wanted.Select((unit, i) => read[i].Start is null ? 0 : unit)],
            High = [.. wanted.Select((unit, i) => read[i].Start is null ? 1 : unit)],
        };
        double[] start = [.. wanted];
        if (set.Contains(start) || pinned.Project(start))
            return new FeasibleRegion(values, variables, set, start);

        var broken = constraints
            .Where((_, c) => !(set with { Constraints = [set.Constraints[c]] }).Contains(wanted))
            .First()
            .Field;
        broken.Error(
            $"The start is outside the feasible set: it breaks \"{broken.Text()}\".",
            "Change \"start\", or leave it out to have one chosen."
        );
        return null;
    }

    /// <summary>The variables' values, by name.</summary>
    public static Dictionary<string, double> Named(
        this FeasibleRegion region,
        Plan plan,
        IReadOnlyList<double> parameters
    ) =>
        region.Variables.ToDictionary(
            variable => plan.Parameters.Names[variable.Parameter],
            variable => parameters[variable.Parameter]
        );

    /// <summary>The variables' values in words, such as "start = 0.16 and stop = 0.28".</summary>
    public static string Words(IReadOnlyDictionary<string, double> values)
    {
        const int Listed = 6;
        string[] parts = [.. values.Take(Listed).Select(entry => $"{entry.Key} = {Figures.Number(entry.Value)}")];
        return values.Count > Listed ? $"{string.Join(", ", parts)} and {values.Count - Listed} more"
            : parts.Length == 1 ? parts[0]
            : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";
    }

    private static double Unit(DecisionVariable variable, double value) =>
        (value - variable.Min) / (variable.Max - variable.Min);

    private static (DecisionVariable Variable, double? Start) ReadVariable(Field entry, QuestionContext context)
    {
        const double Largest = 1e100;
        int? index = context.Parameters.Settable(entry);
        if (index is { } known && context.Definition is not null && !context.Parameters.IsUsed(known))
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"The model never uses \"{entry.Name}\", so varying it would change nothing.",
                "Use it in one of the model's numbers, or remove it from \"over\"."
            );

        var range = entry.Section(Range, $"the range of \"{entry.Name}\"");
        double? min = range["min"]?.Number(above: -Largest, below: Largest),
            max = range["max"]?.Number(above: -Largest, below: Largest),
            start = range["start"]?.Number();
        if (min >= max)
            entry.Error(
                $"\"{entry.Name}\" has an empty range: min is {min} and max is {max}.",
                "Make \"min\" lower than \"max\". To fix a parameter, leave it out of \"over\"."
            );
        else if (start < min || start > max)
            range["start"]!.Error(
                $"The start of \"{entry.Name}\", {start}, is outside its bounds of {min} to {max}.",
                "Move it inside them, or leave it out."
            );
        return (new DecisionVariable(index ?? -1, min ?? 0, max ?? 1), start);
    }

    private static LinearConstraint? ReadConstraint(
        Field field,
        DecisionVariable[] variables,
        double[] values,
        ParameterSet parameters
    )
    {
        if (field.Expression() is not { } written)
            return null;
        if (written.Names().FirstOrDefault(name => !parameters.AllNames.Contains(name)) is { } unknown)
            return Refuse(
                $"There is no parameter \"{unknown}\".",
                Spelling.Advise(unknown, parameters.AllNames, "parameters")
            );
        if (
            written is not Call { Operation.Precedence: Precedence.Comparison } comparison
            || comparison.Operation == Operation.NotEqual
        )
            return Refuse("A constraint compares two sides.", "Write one with <=, >= or =, such as \"start <= stop\".");

        var (left, right) = (comparison.Arguments[0], comparison.Arguments[1]);
        bool reversed = comparison.IsAnyOf(Operation.Greater, Operation.GreaterOrEqual);
        var excess = parameters
            .Use(new Call(Operation.Subtract, reversed ? right : left, reversed ? left : right))
            .Fold(name =>
                Place(name) < 0 && parameters.IndexOf(name) is >= 0 and var index ? new Constant(values[index]) : null
            );
        if (Degree(excess) > 1)
            return Refuse(
                "This constraint is not linear in the parameters of \"over\".",
                "Use only sums of them times numbers."
            );

        var formula = excess.Compile(name => Math.Max(0, Place(name)));
        double offset = formula.Evaluate(new double[Math.Max(1, variables.Length)]);
        double[] weights =
        [
            .. variables.Select((_, k) => formula.Evaluate([.. variables.Select((_, i) => i == k ? 1.0 : 0)]) - offset),
        ];
        return weights.All(double.IsFinite) && weights.Any(weight => weight != 0)
            ? new LinearConstraint(weights, -offset, comparison.Operation == Operation.Equal)
            : Refuse(
                "This constraint does not depend on the parameters of \"over\" in a finite way.",
                "Use at least one of them, and look for a division by zero."
            );

        int Place(string name) =>
            Array.FindIndex(variables, variable => variable.Parameter == parameters.IndexOf(name));

        LinearConstraint? Refuse(string message, string fix)
        {
            field.Error(message, fix);
            return null;
        }
    }

    // 0 for a constant, 1 for a linear expression, more for any other.
    private static int Degree(Expression expression) =>
        expression switch
        {
            Call call when call.IsAnyOf(Operation.Add, Operation.Subtract, Operation.Negate) => call.Arguments.Max(
                Degree
            ),
            Call call when call.Operation == Operation.Multiply => call.Arguments.Sum(Degree),
            Call { Arguments: [var numerator, Constant] } call when call.Operation == Operation.Divide => Degree(
                numerator
            ),
            Call => 2,
            Name => 1,
            _ => 0,
        };
}
