using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// Each season's flows at standard normal scores from -5 to 5 in quarters, joined by straight lines. The lowest scores
/// are dry.
/// </summary>
internal sealed class QuantileMarginal(double[][] quantiles, double[] dryShares) : Marginal
{
    public const int Knots = 41;

    private const double MaxScore = 5;
    private const double KnotsPerUnit = 4;

    private readonly double[] dryBelow = Array.ConvertAll(dryShares, ScoreAtShare);

    /// <summary>By season, the flow at each knot.</summary>
    public double[][] Quantiles => quantiles;

    /// <summary>The share of each season's flows that are 0.</summary>
    public double[] DryShares => dryShares;

    public static double ScoreAt(int knot) => (knot / KnotsPerUnit) - MaxScore;

    /// <summary>A season's flows at the points of <see cref="NormalGrid"/>.</summary>
    public double[] OnGrid(int season) => Array.ConvertAll(NormalGrid.Points, score => Flow(score, season));

    /// <summary>The same with an amount added to every wet value.</summary>
    public QuantileMarginal MovedBy(double amount) =>
        new(Matrices.Of(quantiles.Length, Knots, (season, knot) => quantiles[season][knot] + amount), dryShares);

    public override int ToFlows(Span<double> values, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < values.Length; t++)
            values[t] = Flow(values[t], seasons[t]);
        return 0;
    }

    /// <summary>Where many scores give the same flow, the middle one.</summary>
    public override double ToScore(double flow, int season)
    {
        const int Halvings = 24;
        if (double.IsNaN(flow))
            return flow;
        if (flow <= 0 && dryShares[season] > 0)
            return NormalQuantile.Of(Math.Min(dryShares[season], 1) / 2);

        double Excess(double score) => Flow(score, season) - flow;
        double StepAbove(double score) => Flow(score, season) <= flow ? -1 : 1;

        double lowest = UnivariateSearch.Root(Excess, -MaxScore, MaxScore, Halvings);
        double highest = UnivariateSearch.Root(StepAbove, -MaxScore, MaxScore, Halvings);
        return (lowest + highest) / 2;
    }

    private static double ScoreAtShare(double share) =>
        share switch
        {
            <= 0 => double.NegativeInfinity,
            >= 1 => double.PositiveInfinity,
            _ => NormalQuantile.Of(share),
        };

    private double Flow(double score, int season)
    {
        if (score < dryBelow[season])
            return 0;

        double position = (Math.Clamp(score, -MaxScore, MaxScore) + MaxScore) * KnotsPerUnit;
        int knot = Math.Min((int)position, Knots - 2);
        double[] flows = quantiles[season];
        return flows[knot] + ((position - knot) * (flows[knot + 1] - flows[knot]));
    }
}
