using MathNet.Numerics.LinearAlgebra;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using static WaterSim.Pywr.Writing.FormulaText;

namespace WaterSim.Pywr.Conversion;

// The parameters that follow a storage, or another parameter, along a curve.
internal sealed partial class PywrConverter
{
    // Past this the equations for a spline lose too many digits.
    private const int MaxSplinePoints = 30;

    private FormulaText ControlCurve(PywrItem item, string name)
    {
        var fill = Fill(item);
        List<FormulaText> curves = item["control_curve"] is { } only
            ? [Parameter(only, $"{name}_curve")]
            : Each(item.Need("control_curves"), $"{name}_curve");
        List<FormulaText> zones;
        switch (item.Type)
        {
            case "controlcurveinterpolated":
                List<FormulaText> levels = [1, .. curves, 0],
                    values = Choices(item, name, curves.Count + 2);
                zones =
                [
                    .. levels.Skip(1).Select((bottom, i) => Between(bottom, levels[i], values[i + 1], values[i], fill)),
                ];
                break;
            case "controlcurvepiecewiseinterpolated":
                (levels, values) = (
                    [item.Number("maximum", 1), .. curves, item.Number("minimum", 0)],
                    Choices(item, name, 2 * (curves.Count + 1))
                );
                zones =
                [
                    .. levels
                        .Skip(1)
                        .Select(
                            (bottom, i) =>
                                Between(
                                    bottom,
                                    levels[i],
                                    values[(2 * i) + 1],
                                    values[2 * i],
                                    Call("min", Call("max", fill, bottom), levels[i])
                                )
                        ),
                ];
                break;
            case "controlcurve"
                when Array.Exists(["values", "parameters", "url", "table"], key => item[key] is not null):
                zones = Choices(item, name, curves.Count + 1);
                break;
            default:
                zones = [.. Enumerable.Range(0, curves.Count + 1).Select(zone => (FormulaText)zone)];
                break;
        }

        // The first curve that the storage reaches decides.
        return curves
            .Zip(zones)
            .Reverse()
            .Aggregate(zones[^1], (below, zone) => If(Compare(fill, ">=", zone.First), zone.Second, below));

        static FormulaText Between(
            FormulaText bottom,
            FormulaText top,
            FormulaText low,
            FormulaText high,
            FormulaText x
        )
        {
            var line = low + ((high - low) * (x - bottom) / (top - bottom));
            return (top - bottom).Number switch
            {
                > 0 => line,
                null => If(Compare(top, ">", bottom), line, low),
                _ => low,
            };
        }
    }

    private FormulaText Interpolate(PywrItem item, string name, FormulaText by, string xKey, string yKey)
    {
        double[] xs = document.Numbers(item.Need(xKey)),
            ys = document.Numbers(item.Need(yKey));
        if (xs.Length != ys.Length || xs.Length < 2)
            throw WrongCount(item, ys.Length, Math.Max(2, xs.Length));
        Array.Sort(xs, ys);
        if (xs.Distinct().Count() < xs.Length)
            throw new InputException(item.Need(xKey).Where, $"\"{xKey}\" holds a value twice.", "Give each once.");

        var options = item["interp_kwargs"] is { } given
            ? new PywrItem(given, $"The interpolation of \"{name}\"")
            : null;
        var curve = (options?["kind"]?.Text() ?? "linear") switch
        {
            "linear" or "slinear" or "1" => draft.AddTable(name, by, xs.Zip(ys)),
            "cubic" or "3" when xs.Length is >= 4 and <= MaxSplinePoints => Spline(name, by, xs, ys),
            var kind => throw options!.Refusal(
                $"it is {kind} through {xs.Length} points",
                $"Use linear, or cubic through 4 to {MaxSplinePoints} points.",
                "kind"
            ),
        };

        // Beyond its ends Pywr stops with an error, unless it is given values to use there.
        if (
            options?["bounds_error"]?.Flag() == false
            && options["fill_value"] is { Node: not Scalar { IsQuoted: true } } beyond
            && document.Numbers(beyond) is [var low, ..] ends
        )
            curve =
                low == ys[0] && ends[^1] == ys[^1]
                    ? curve
                    : If(Compare(by, "<", xs[0]), low, If(Compare(by, ">", xs[^1]), ends[^1], curve));
        else if (options?["fill_value"] is { Node: Scalar { IsQuoted: true } })
            throw options.Refusal("it extrapolates", "Extend the table to cover every value.", "fill_value");
        options?.Skip("assume_sorted", "copy");
        options?.RefuseTheRest();
        return curve;
    }

    /// <summary>
    /// SciPy's cubic: one polynomial, with a further cube from each point on but for the first two and the last two.
    /// </summary>
    private FormulaText Spline(string name, FormulaText by, double[] xs, double[] ys)
    {
        double[] knots = Array.ConvertAll(xs, x => (x - xs[0]) / (xs[^1] - xs[0]));
        var basis = Matrix<double>.Build.Dense(xs.Length, xs.Length, (row, term) =>
            Math.Pow(term < 4 ? knots[row] : Math.Max(0, knots[row] - knots[term - 2]), Math.Min(term, 3))
        );
        var weights = basis.Solve(Vector<double>.Build.DenseOfArray(ys));
        var position = draft.AddRule(
            $"{name}_position",
            Call("min", Call("max", (by - xs[0]) / (xs[^1] - xs[0]), 0), 1)
        );
        return Sum(
            weights.Select(
                (weight, term) =>
                    weight * (term < 4 ? position : Call("max", position - knots[term - 2], 0)).Power(Math.Min(term, 3))
            )
        );
    }

    private FormulaText Polynomial(PywrItem item, string name)
    {
        bool isShare = item.IsSet("use_proportional_volume");
        var x = item["storage_node"] is { } storage
            ? isShare
                ? Fill(item)
                : Contents(storage).Volume
            : item["node"] is not null
                ? LastFlow(item)
                : Parameter(item.Need("parameter"), name);
        x = (x * item.Number("scale", 1)) + item.Number("offset", 0);
        return Sum(
            document.Numbers(item.Need("coefficients")).Select((coefficient, power) => coefficient * x.Power(power))
        );
    }
}
