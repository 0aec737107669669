using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// Each season's flows at standard normal scores from -5 to 5 in quarters, joined by straight lines. The lowest scores
/// are dry.
/// </summary>
internal sealed class QuantileMarginal(double[][] quantiles, double[] dry) : Marginal
{
    public const int Knots = 41;
    private const double Reach = 5,
        KnotsPerUnit = 4;

    private readonly double[] dryBelow = Array.ConvertAll(dry, share => share <= 0 ? double.NegativeInfinity
        : share >= 1 ? double.PositiveInfinity
        : NormalQuantile.Of(share));

    public double[][] Quantiles => quantiles;

    /// <summary>The share of each season's flows that are 0.</summary>
    public double[] Dry => dry;

    public static double ScoreAt(int knot) => (knot / KnotsPerUnit) - Reach;

    public double Flow(double score, int season)
    {
        double place = (Math.Clamp(score, -Reach, Reach) + Reach) * KnotsPerUnit;
        int knot = Math.Min((int)place, Knots - 2);
        double[] flows = quantiles[season];
        return score < dryBelow[season] ? 0 : flows[knot] + ((place - knot) * (flows[knot + 1] - flows[knot]));
    }

    /// <summary>A season's flows at the points of <see cref="NormalGrid"/>.</summary>
    public double[] OnGrid(int season) => Array.ConvertAll(NormalGrid.Points, score => Flow(score, season));

    public override int ToFlows(Span<double> values, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < values.Length; t++)
            values[t] = Flow(values[t], seasons[t]);
        return 0;
    }

    public override double ToScore(double flow, int season)
    {
        const int Halvings = 24;
        if (double.IsNaN(flow))
            return flow;

        // Where many scores give the same flow, take the middle one.
        if (flow <= 0 && dry[season] > 0)
            return NormalQuantile.Of(Math.Min(dry[season], 1) / 2);
        double lowest = Roots.Bisect(score => Flow(score, season) - flow, -Reach, Reach, Halvings);
        double highest = Roots.Bisect(score => Flow(score, season) <= flow ? -1 : 1, -Reach, Reach, Halvings);
        return (lowest + highest) / 2;
    }
}
