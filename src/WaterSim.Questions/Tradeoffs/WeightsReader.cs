using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Questions.Findings;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>Reads <c>weights</c>: sets of weights, each a list in the objectives' order or a map by output.</summary>
internal static class WeightsReader
{
    private const int MaxSets = 1000;

    public static KeySchema Key { get; } =
        new(
            "weights",
            new ListSchema(new UnionSchema(new ListSchema(Schema.Number), new MapSchema(Schema.Number))),
            "Sets of weights, in the objectives' order or by output.",
            Required: true
        );

    /// <param name="objectives">Their outputs' names.</param>
    /// <returns>By set, then objective. Null if the list holds numbers in place of sets.</returns>
    public static double[][]? Read(Section question, string[] objectives)
    {
        if (question[Key.Name] is not { } field)
            return [];

        var sets = field.List();
        if (sets.Count > 0 && sets.All(set => set.Node is Scalar))
        {
            field.Error(
                "\"weights\" is a list of sets, and each set is itself a list.",
                "For one set, double the brackets, as in [[1, 10]]."
            );
            return null;
        }

        bool isOutOfRange = sets.Count is 0 or > MaxSets;
        if (field.Node is Sequence && isOutOfRange)
        {
            field.Error(
                $"There are {sets.Count:N0} sets of weights.",
                $"List from 1 to {MaxSets:N0}, as in [[1, 0], [1, 1]]."
            );
        }

        return [.. sets.Select(set => ReadSet(set, objectives))];
    }

    private static double[] ReadSet(Field set, string[] objectives)
    {
        int errorsBefore = set.Diagnostics.ErrorCount;
        double[] weights = set.Node is Mapping ? ReadByName(set, objectives) : ReadInOrder(set, objectives);
        if (set.Diagnostics.ErrorCount == errorsBefore && weights.All(weight => weight == 0))
            set.Error("Every weight in this set is zero.", "Make at least one positive.");
        return weights;
    }

    private static double[] ReadByName(Field set, string[] objectives)
    {
        var weights = new double[objectives.Length];
        foreach (var entry in set.Entries())
        {
            int objective = Array.IndexOf(objectives, entry.Name);
            if (objective >= 0)
            {
                weights[objective] = ReadWeight(entry);
                continue;
            }

            string fix = Spelling.Advise(entry.Name, objectives, "objectives");
            entry.Diagnostics.Error(entry.KeyWhere, $"\"{entry.Name}\" is not one of the objectives.", fix);
        }

        return weights;
    }

    private static double[] ReadInOrder(Field set, string[] objectives)
    {
        var items = set.List();
        var weights = new double[objectives.Length];
        for (int i = 0; i < Math.Min(items.Count, weights.Length); i++)
            weights[i] = ReadWeight(items[i]);

        if (set.Node is Sequence && items.Count != objectives.Length)
        {
            set.Error(
                $"This set has {Figures.Count(items.Count, "weight")} for {objectives.Length} objectives.",
                $"Give one for each of {CommonSentences.Names(objectives)}."
            );
        }

        return weights;
    }

    private static double ReadWeight(Field field) => field.Number(atLeast: 0) ?? 0;
}
