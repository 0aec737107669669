using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Studies.Plans;

/// <summary>Reads <c>alternatives</c>: names with parameter values, a grid, or both.</summary>
internal static class AlternativesReader
{
    public const int MaxAlternatives = 100_000;

    private static readonly ObjectSchema Range = new(
        new("from", Schema.Number, "The first value.", Required: true),
        new("to", Schema.Number, "The last value, included whatever the rounding.", Required: true),
        new("step", Schema.Number, "The distance between values.", Required: true)
    );

    public static Schema Keys { get; } =
        new MapSchema(new MapSchema(new UnionSchema(Schema.Formula, new ListSchema(Schema.Formula), Range)));

    public static IReadOnlyList<Alternative> Read(Field? field, ParameterSet parameters)
    {
        List<Alternative> alternatives = [];
        foreach (var entry in field?.Entries() ?? [])
        {
            if (entry.Name == "grid")
                alternatives.AddRange(Grid(entry, parameters));
            else
                alternatives.Add(Named(entry, parameters));
        }

        if (alternatives.Count > MaxAlternatives)
            field!.Error(
                $"There are {alternatives.Count:N0} alternatives, and the limit is {MaxAlternatives:N0}.",
                "Use fewer."
            );
        HashSet<string> names = [];
        if (alternatives.Find(alternative => !names.Add(alternative.Name)) is { } repeated)
            field!.Diagnostics.Error(
                repeated.Where,
                $"Two alternatives are called \"{repeated.Name}\".",
                "Rename one, or remove the repeated value from the grid."
            );
        return alternatives.Count > 0 ? alternatives : [new Alternative("base", [.. parameters.Defaults])];
    }

    private static Alternative Named(Field entry, ParameterSet parameters)
    {
        double[] values = [.. parameters.Defaults];
        foreach (var setting in entry.Entries())
        {
            if ((parameters.Settable(setting), setting.Number()) is ({ } index, { } value))
                values[index] = value;
        }

        return new Alternative(entry.Name, values, entry.KeyWhere);
    }

    private static List<Alternative> Grid(Field grid, ParameterSet parameters)
    {
        int errors = grid.Diagnostics.ErrorCount;
        var axes = grid.Entries()
            .Select(axis => (axis.Name, Index: parameters.Settable(axis) ?? -1, Values: Axis(axis)))
            .ToList();
        double size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (axes.Count == 0)
            grid.Error("The grid has no parameters.", "List each one's values, as in {size: [10, 20]}.");
        else if (size > MaxAlternatives)
            grid.Error(
                $"The grid has {Figures.Number(size)} combinations, and the limit is {MaxAlternatives:N0}.",
                "Take coarser steps, or ask \"search\" or \"optimize\" instead."
            );
        if (grid.Diagnostics.ErrorCount > errors)
            return [];

        List<Alternative> alternatives = [];
        for (int number = 0; number < size; number++)
        {
            double[] values = [.. parameters.Defaults];
            for (int axis = axes.Count - 1, rest = number; axis >= 0; rest /= axes[axis].Values.Count, axis--)
                values[axes[axis].Index] = axes[axis].Values[rest % axes[axis].Values.Count];
            alternatives.Add(
                new Alternative(
                    string.Join(", ", axes.Select(axis => $"{axis.Name}={values[axis.Index]}")),
                    values,
                    grid.KeyWhere
                )
            );
        }

        return alternatives;
    }

    private static List<double> Axis(Field axis)
    {
        if (axis.Node is Sequence { Items.Count: 0 })
            axis.Error($"\"{axis.Name}\" has no values.", "List at least one.");
        if (axis.Node is not Mapping)
            return [.. (axis.Node is Sequence ? axis.List() : [axis]).Select(item => item.Number() ?? 0)];

        var range = axis.Section(Range);
        if (
            (range["from"]?.Number(), range["to"]?.Number(), range["step"]?.Number())
            is not
            ({ } from, { } to, { } step)
        )
            return [];

        double steps = Math.Floor(((to - from) / step) + 1e-9);
        if (step == 0 || steps < 0)
            range["step"]!.Error(
                $"Steps of {step} never lead from {from} to {to}.",
                $"Give a {(to < from ? "negative" : "positive")} step."
            );
        else if (steps >= MaxAlternatives)
            axis.Error(
                $"\"{axis.Name}\" has {Figures.Number(steps + 1)} values, and the limit is {MaxAlternatives:N0}.",
                "Take a larger step."
            );
        else
            return
            [
                .. Enumerable
                    .Range(0, (int)steps + 1)
                    .Select(i =>
                        Math.Abs(from + (i * step) - to) <= 1e-9 * Math.Abs(step) ? to : Stepped(from, step, i)
                    ),
            ];
        return [];
    }

    // Decimal arithmetic gives the 0.15 that the user means, where binary gives 0.15000000000000002.
    private static double Stepped(double from, double step, int count) =>
        Math.Abs(from) < 1e14 && Math.Abs(step) is > 1e-12 and < 1e14
            ? double.Parse(((decimal)from + (count * (decimal)step)).ToString())
            : from + (count * step);
}
