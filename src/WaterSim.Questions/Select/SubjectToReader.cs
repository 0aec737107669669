using WaterSim.Documents.Fields;
using WaterSim.Experiments.Selection;
using WaterSim.Studies.Questions;

namespace WaterSim.Questions.Select;

/// <summary>Reads <c>subject_to</c>: limits on the means of outputs other than the objective.</summary>
internal static class SubjectToReader
{
    // As a share of the limit.
    private const double DefaultTolerance = 0.005;

    private static readonly ObjectSchema LimitKeys = new(
        new("at_least", Schema.Number, "The lowest mean allowed."),
        new("at_most", Schema.Number, "The highest mean allowed."),
        new(
            "tolerance",
            Schema.Number,
            "A mean this close to the limit may be judged either way; 0.5% of the limit by default."
        )
    );

    public static KeySchema Key { get; } =
        new("subject_to", new MapSchema(LimitKeys), "Limits on the means of other outputs.");

    public static Constraint[] Read(Section question, QuestionContext context)
    {
        var entries = question[Key.Name]?.Entries() ?? [];
        return [.. entries.SelectMany(entry => ReadLimits(entry, context))];
    }

    // One output may have a lower limit, an upper one, or both.
    private static IEnumerable<Constraint> ReadLimits(Field entry, QuestionContext context)
    {
        var keys = entry.Section(LimitKeys, $"the limit on \"{entry.Name}\"");
        int output = context.Output(entry.Name, entry.KeyWhere) ?? 0;
        double? low = keys["at_least"]?.Number();
        double? high = keys["at_most"]?.Number();
        double? tolerance = keys["tolerance"]?.Number(above: 0);
        CheckLimits(entry, keys, low, high);

        if (low is not null)
            yield return new Constraint(output, low.Value, AtLeast: true, ToleranceOf(low.Value));
        if (high is not null)
            yield return new Constraint(output, high.Value, AtLeast: false, ToleranceOf(high.Value));

        double ToleranceOf(double limit) => tolerance ?? (DefaultTolerance * Math.Abs(limit));
    }

    private static void CheckLimits(Field entry, Section keys, double? low, double? high)
    {
        if (keys["at_least"] is null && keys["at_most"] is null)
        {
            entry.Error($"\"{entry.Name}\" has no limit.", "Give one, such as {at_least: 0.95}.");
        }
        else if (low > high)
        {
            entry.Error($"\"{entry.Name}\" cannot be at least {low} and at most {high}.", "Swap them.");
        }
        else if ((low == 0 || high == 0) && keys["tolerance"] is null)
        {
            entry.Error(
                $"A limit of 0 on \"{entry.Name}\" needs a tolerance.",
                "Add \"tolerance\": how far past the limit a mean may be and still pass."
            );
        }
    }
}
