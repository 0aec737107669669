using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Studies.Plans;

/// <summary>Reads a <c>grid</c>: every combination of some parameters' values, the last changing fastest.</summary>
internal static class GridReader
{
    private const int MaxSize = AlternativesReader.MaxAlternatives;

    // As a share of a step.
    private const double Rounding = 1e-9;

    private static readonly ObjectSchema RangeSchema = new(
        new("from", Schema.Number, "The first value.", Required: true),
        new("to", Schema.Number, "The last value, included whatever the rounding.", Required: true),
        new("step", Schema.Number, "The distance between values.", Required: true)
    );

    /// <summary>One parameter's values: a number, a list or a range.</summary>
    public static Schema AxisSchema { get; } =
        new UnionSchema(Schema.Formula, new ListSchema(Schema.Formula), RangeSchema);

    /// <summary>Empty after reporting an error.</summary>
    public static IEnumerable<Alternative> Read(Field grid, ParameterSet parameters)
    {
        int errorsBefore = grid.Diagnostics.ErrorCount;
        GridAxis[] axes = [.. grid.Entries().Select(entry => ReadAxis(entry, parameters))];
        if (axes.Length == 0)
            grid.Error("The grid has no parameters.", "List each one's values, as in {size: [10, 20]}.");

        double size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (size > MaxSize)
        {
            grid.Error(
                $"The grid has {Figures.Number(size)} combinations, and the limit is {MaxSize:N0}.",
                "Take coarser steps, or ask \"search\" or \"optimize\" instead."
            );
        }

        if (grid.Diagnostics.ErrorCount > errorsBefore)
            return [];
        return Enumerable.Range(0, (int)size).Select(number => Combination(number, axes, parameters, grid.KeyWhere));
    }

    // The number is read digit by digit, with each axis's count of values as that digit's base.
    private static Alternative Combination(int number, GridAxis[] axes, ParameterSet parameters, Location where)
    {
        double[] values = [.. parameters.Defaults];
        for (int i = axes.Length - 1; i >= 0; i--)
        {
            var axis = axes[i];
            values[axis.Parameter] = axis.Values[number % axis.Values.Count];
            number /= axis.Values.Count;
        }

        string name = string.Join(", ", axes.Select(axis => $"{axis.Name}={values[axis.Parameter]}"));
        return new Alternative(name, values, where);
    }

    private static GridAxis ReadAxis(Field axis, ParameterSet parameters)
    {
        int parameter = parameters.Settable(axis) ?? -1;
        if (axis.Node is Mapping)
            return new GridAxis(axis.Name, parameter, ReadRange(axis));

        var items = axis.Node is Sequence ? axis.List() : [axis];
        if (items.Count == 0)
            axis.Error($"\"{axis.Name}\" has no values.", "List at least one.");
        return new GridAxis(axis.Name, parameter, [.. items.Select(item => item.Number() ?? 0)]);
    }

    private static List<double> ReadRange(Field axis)
    {
        var range = axis.Section(RangeSchema);
        double? givenFrom = range["from"]?.Number();
        double? givenTo = range["to"]?.Number();
        double? givenStep = range["step"]?.Number();
        if (givenFrom is not { } from || givenTo is not { } to || givenStep is not { } step)
            return [];

        double steps = Math.Floor(((to - from) / step) + Rounding);
        if (step == 0 || steps < 0)
        {
            string sign = to < from ? "negative" : "positive";
            range["step"]?.Error($"Steps of {step} never lead from {from} to {to}.", $"Give a {sign} step.");
            return [];
        }

        if (steps >= MaxSize)
        {
            axis.Error(
                $"\"{axis.Name}\" has {Figures.Number(steps + 1)} values, and the limit is {MaxSize:N0}.",
                "Take a larger step."
            );
            return [];
        }

        return [.. Enumerable.Range(0, (int)steps + 1).Select(count => ValueAfter(count, from, to, step))];
    }

    private static double ValueAfter(int count, double from, double to, double step)
    {
        double inBinary = from + (count * step);
        if (Math.Abs(inBinary - to) <= Rounding * Math.Abs(step))
            return to;

        // Decimal arithmetic gives the 0.15 that the user means, where binary gives 0.15000000000000002.
        bool fitsDecimal = Math.Abs(from) < 1e14 && Math.Abs(step) is > 1e-12 and < 1e14;
        if (!fitsDecimal)
            return inBinary;
        decimal inDecimal = (decimal)from + (count * (decimal)step);
        return double.Parse(inDecimal.ToString());
    }

    private sealed record GridAxis(string Name, int Parameter, List<double> Values);
}
