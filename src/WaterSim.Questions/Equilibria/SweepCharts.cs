using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>
/// Charts of how an equilibrium moves between alternatives. Each has a parameter that a player chose, against the given
/// parameter that takes the most values, with a curve for each combination of the other given ones.
/// </summary>
internal static class SweepCharts
{
    public static IEnumerable<Figure> Of(
        IReadOnlyList<AlternativeResult> alternatives,
        IReadOnlyList<EquilibriumPoint> ends
    )
    {
        var chosen = ends[0].Parameters.Keys;
        string[] varied = VariedParameters(alternatives, chosen);
        if (varied.Length == 0)
            return [];

        string across = varied[0];
        var points = alternatives.Zip(ends, PointOf).OrderBy(point => point.X);
        var curves = points.GroupBy(point => point.Curve).Take(EquilibriumSection.MaxShown).ToList();

        // Benchmarks are taken to be for the first chosen parameter.
        int charts = ends[0].Benchmarks.Count > 0 ? 1 : EquilibriumSection.MaxShown;
        return chosen.Take(charts).Select(parameter => ChartOf(parameter, across, curves));

        SweepPoint PointOf(AlternativeResult alternative, EquilibriumPoint end)
        {
            var others = varied.Skip(1).Select(name => ParameterText.Equation(name, alternative.Parameters[name]));
            return new SweepPoint(Curve: string.Join(", ", others), X: alternative.Parameters[across], end);
        }
    }

    // The given parameters that differ between alternatives, the one with the most values first.
    private static string[] VariedParameters(IReadOnlyList<AlternativeResult> alternatives, IEnumerable<string> chosen)
    {
        var given = alternatives[0].Parameters.Keys.Except(chosen);
        return [.. given.Where(name => CountValues(name) > 1).OrderByDescending(CountValues)];

        int CountValues(string name) => alternatives.DistinctBy(alternative => alternative.Parameters[name]).Count();
    }

    private static Figure ChartOf(string parameter, string across, List<IGrouping<string, SweepPoint>> curves)
    {
        List<Layer> layers = [];
        foreach (var (colour, curve) in curves.Index())
        {
            double[] x = [.. curve.Select(point => point.X)];
            double[] y = [.. curve.Select(point => point.End.Parameters[parameter])];
            layers.Add(new Line(curve.Key.Length > 0 ? curve.Key : parameter, x, y) { Colour = colour });
            layers.Add(new Dots(null, x, y) { Colour = colour });
        }

        layers.AddRange(BenchmarkLines([.. curves[0]], firstColour: curves.Count));
        return new Chart($"{parameter} at the equilibrium, against {across}.", across, parameter, layers).ToFigure();
    }

    private static IEnumerable<Line> BenchmarkLines(SweepPoint[] curve, int firstColour)
    {
        double[] x = [.. curve.Select(point => point.X)];
        foreach (var (i, name) in curve[0].End.Benchmarks.Keys.Index())
        {
            double[] y = [.. curve.Select(point => point.End.Benchmarks[name])];
            yield return new Line(name, x, y) { Colour = firstColour + i, Dashed = true };
        }
    }

    /// <summary>One alternative's place in the charts.</summary>
    /// <param name="Curve">The values of the other given parameters, in words.</param>
    private sealed record SweepPoint(string Curve, double X, EquilibriumPoint End);
}
