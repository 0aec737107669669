using MathNet.Numerics.LinearAlgebra;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using static WaterSim.Pywr.Writing.FormulaText;

namespace WaterSim.Pywr.Parameters;

/// <summary>The parameters that look a value up in a table, as SciPy's <c>interp1d</c> does for Pywr.</summary>
internal sealed class Interpolations(ConversionContext context)
{
    private const int Degree = 3;
    private const int MinSplinePoints = Degree + 1;

    // Past this the equations for a spline lose too many digits.
    private const int MaxSplinePoints = 30;

    /// <param name="x">The value to look up.</param>
    public FormulaText Convert(PywrItem item, string name, FormulaText x, string xKey, string yKey)
    {
        var (xs, ys) = ReadTable(item, xKey, yKey);
        if (item["interp_kwargs"] is not { } given)
            return context.Draft.AddTable(name, x, xs.Zip(ys));

        var options = new PywrItem(given, $"The interpolation of \"{name}\"");
        string kind = options["kind"]?.Text() ?? "linear";
        var curve = kind switch
        {
            "linear" or "slinear" or "1" => context.Draft.AddTable(name, x, xs.Zip(ys)),
            "cubic" or "3" when xs.Length is >= MinSplinePoints and <= MaxSplinePoints => Spline(name, x, xs, ys),
            _ => throw options.Refusal(
                $"it is {kind} through {xs.Length} points",
                $"Use linear, or cubic through {MinSplinePoints} to {MaxSplinePoints} points.",
                "kind"
            ),
        };

        // A study's curve is level beyond its ends.
        var (below, above) = ReadFillValues(options) ?? (ys[0], ys[^1]);
        if (below != ys[0] || above != ys[^1])
            curve = If(Compare(x, "<", xs[0]), below, If(Compare(x, ">", xs[^1]), above, curve));

        options.Skip("assume_sorted", "copy");
        options.RefuseUnreadKeys();
        return curve;
    }

    // The first terms are the powers of a plain cubic. Each later one is a cube from a point on.
    private static bool IsPlainPower(int term) => term <= Degree;

    private static int PointOf(int term) => term - 2;

    private static int PowerOf(int term) => Math.Min(term, Degree);

    private (double[] Xs, double[] Ys) ReadTable(PywrItem item, string xKey, string yKey)
    {
        double[] xs = context.Document.Numbers(item.Need(xKey));
        double[] ys = context.Document.Numbers(item.Need(yKey));
        if (xs.Length != ys.Length || xs.Length < 2)
            throw item.WrongCount(ys.Length, needed: Math.Max(2, xs.Length));

        Array.Sort(xs, ys);
        if (xs.Distinct().Count() < xs.Length)
            throw new InputException(item.Need(xKey).Where, $"\"{xKey}\" holds a value twice.", "Give each once.");
        return (xs, ys);
    }

    /// <summary>The values to use beyond the table's ends. Without them, Pywr stops there with an error.</summary>
    private (double Below, double Above)? ReadFillValues(PywrItem options)
    {
        bool goesOnBeyond = options["bounds_error"]?.Flag() == false;
        var fillValue = options["fill_value"];
        if (fillValue is { Node: Scalar { IsQuoted: true } })
            throw options.Refusal("it extrapolates", "Extend the table to cover every value.", "fill_value");
        if (!goesOnBeyond || fillValue is null)
            return null;

        double[] values = context.Document.Numbers(fillValue);
        return values.Length > 0 ? (values[0], values[^1]) : null;
    }

    /// <summary>
    /// SciPy's cubic, the "not-a-knot" spline: one polynomial, with a further cube from each point on but for the first
    /// two and the last two.
    /// </summary>
    private FormulaText Spline(string name, FormulaText x, double[] xs, double[] ys)
    {
        // It is fitted on a scale from 0 to 1.
        double width = xs[^1] - xs[0];
        double[] points = Array.ConvertAll(xs, each => (each - xs[0]) / width);
        var basis = Matrix<double>.Build.Dense(xs.Length, xs.Length, (row, term) => TermAt(points[row], term));
        var weights = basis.Solve(Vector<double>.Build.DenseOfArray(ys));

        var position = context.Draft.AddRule($"{name}_position", Min(Max((x - xs[0]) / width, 0), 1));
        return Sum(weights.Select((weight, term) => weight * TermFormula(term)));

        double TermAt(double at, int term) =>
            Math.Pow(IsPlainPower(term) ? at : Math.Max(0, at - points[PointOf(term)]), PowerOf(term));

        FormulaText TermFormula(int term) =>
            (IsPlainPower(term) ? position : Max(position - points[PointOf(term)], 0)).Power(PowerOf(term));
    }
}
