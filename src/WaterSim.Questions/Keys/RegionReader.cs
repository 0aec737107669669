using WaterSim.Documents.Fields;
using WaterSim.Experiments.Regions;
using WaterSim.Studies.Questions;

namespace WaterSim.Questions.Keys;

/// <summary>Reads <c>over</c> and <c>constraints</c>: the parameters that a question may change, and how far.</summary>
internal static class RegionReader
{
    private const int MaxVariables = 1000;
    private const double MaxMagnitude = 1e100;

    private static readonly ObjectSchema RangeKeys = new(
        new("min", Schema.Number, "The lowest value.", Required: true),
        new("max", Schema.Number, "The highest value.", Required: true),
        new(
            "start",
            Schema.Number,
            "Where to start; by default the model's own value, or the middle if that is out of range."
        )
    );

    public static KeySchema Over { get; } =
        new("over", new MapSchema(RangeKeys), "The parameters to vary, each with its bounds.", Required: true);

    public static KeySchema Constraints { get; } =
        new(
            "constraints",
            new ListSchema(Schema.Text),
            "Linear conditions on them, such as \"start <= stop\" or \"w1 + w2 = 1\"."
        );

    /// <summary>Null after reporting an error, or if the section has no <c>over</c>.</summary>
    public static FeasibleRegion? Read(Section section, QuestionContext context)
    {
        int errorsBefore = context.Diagnostics.ErrorCount;
        var over = section[Over.Name];
        var stated = over is null ? [] : ReadVariables(over, context);
        DecisionVariable[] variables = [.. stated.Select(entry => entry.Variable)];

        double[] modelValues = context.Alternatives[0].Parameters;
        var reader = new ConstraintReader(context.Parameters, variables, modelValues);
        var constraintFields = section[Constraints.Name]?.List() ?? [];
        LinearConstraint[] constraints = [.. constraintFields.Select(reader.Read).OfType<LinearConstraint>()];
        if (over is null || context.Diagnostics.ErrorCount > errorsBefore)
            return null;

        var set = FeasibleRegion.UnitSet(variables, constraints);
        double[] preferred = [.. stated.Select(entry => PreferredStart(entry, modelValues))];
        if (!CheckNotEmpty(set, preferred, constraintFields))
            return null;
        if (FeasibleStart(set, preferred, stated) is { } start)
            return new FeasibleRegion(modelValues, variables, set, start);

        ReportInfeasibleStart(set, preferred, constraintFields);
        return null;
    }

    private static StatedVariable[] ReadVariables(Field over, QuestionContext context)
    {
        var entries = over.Entries();
        if (entries.Count is 0 or > MaxVariables)
        {
            over.Error(
                $"\"over\" has {entries.Count:N0} parameters.",
                $"Name from 1 to {MaxVariables:N0}, as in {{size: {{min: 0, max: 100}}}}."
            );
        }

        if (context.Alternatives.Count > 1)
        {
            over.Error(
                "The study has both \"over\" and several alternatives.",
                "Remove \"alternatives\". Parameters that are not in \"over\" keep the model's values."
            );
        }

        return [.. entries.Select(entry => ReadVariable(entry, context))];
    }

    // After an error it gives a stand-in, so that the constraints can still be checked.
    private static StatedVariable ReadVariable(Field entry, QuestionContext context)
    {
        int? parameter = context.Parameters.Settable(entry);
        if (parameter is not null && context.Definition is not null && !context.Parameters.IsUsed(parameter.Value))
        {
            entry.Diagnostics.Error(
                entry.KeyWhere,
                $"The model never uses \"{entry.Name}\", so varying it would change nothing.",
                "Use it in one of the model's numbers, or remove it from \"over\"."
            );
        }

        var range = entry.Section(RangeKeys, $"the range of \"{entry.Name}\"");
        double? min = range["min"]?.Number(above: -MaxMagnitude, below: MaxMagnitude);
        double? max = range["max"]?.Number(above: -MaxMagnitude, below: MaxMagnitude);
        var startField = range["start"];
        double? start = startField?.Number();
        if (min >= max)
        {
            entry.Error(
                $"\"{entry.Name}\" has an empty range: min is {min} and max is {max}.",
                "Make \"min\" lower than \"max\". To fix a parameter, leave it out of \"over\"."
            );
        }
        else if (start < min || start > max)
        {
            startField?.Error(
                $"The start of \"{entry.Name}\", {start}, is outside its bounds of {min} to {max}.",
                "Move it inside them, or leave it out."
            );
        }

        return new StatedVariable(new DecisionVariable(parameter ?? -1, min ?? 0, max ?? 1), start);
    }

    // In the unit box: the stated start, or else the model's own value, or else the middle.
    private static double PreferredStart(StatedVariable stated, double[] modelValues)
    {
        double share = stated.Variable.ToUnit(stated.Start ?? modelValues[stated.Variable.Parameter]);
        return share is >= 0 and <= 1 ? share : 0.5;
    }

    // Constraints are added one at a time, so that the error names the first that leaves no point.
    private static bool CheckNotEmpty(Polytope set, double[] anyPoint, IReadOnlyList<Field> constraintFields)
    {
        foreach (var (i, field) in constraintFields.Index())
        {
            var soFar = set with { Constraints = set.Constraints[..(i + 1)] };
            if (soFar.Project([.. anyPoint]))
                continue;

            string others = i > 0 ? " and the constraints before it" : "";
            field.Error(
                $"The feasible set is empty: no point within the bounds meets \"{field.Text()}\"{others}.",
                "Widen the bounds, or loosen the constraint."
            );
            return false;
        }

        return true;
    }

    // Stated starts stay put, and the others move as little as the constraints need.
    private static double[]? FeasibleStart(Polytope set, double[] preferred, StatedVariable[] stated)
    {
        if (set.Contains(preferred))
            return preferred;

        var pinned = set with
        {
            Low = [.. preferred.Select((share, i) => stated[i].Start is null ? 0 : share)],
            High = [.. preferred.Select((share, i) => stated[i].Start is null ? 1 : share)],
        };
        double[] start = [.. preferred];
        return pinned.Project(start) ? start : null;
    }

    private static void ReportInfeasibleStart(Polytope set, double[] start, IReadOnlyList<Field> constraintFields)
    {
        var broken = constraintFields[Array.FindIndex(set.Constraints, IsBroken)];
        broken.Error(
            $"The start is outside the feasible set: it breaks \"{broken.Text()}\".",
            "Change \"start\", or leave it out to have one chosen."
        );

        bool IsBroken(LinearConstraint constraint) => !Polytope.UnitBox(start.Length, [constraint]).Contains(start);
    }

    /// <summary>A variable, with its start if the study gives one.</summary>
    private sealed record StatedVariable(DecisionVariable Variable, double? Start);
}
