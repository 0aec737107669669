using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// The link between a site's flows and its scores: the values, centred on 0, of the process underneath.
/// </summary>
internal abstract class Marginal
{
    /// <summary>Replaces scores with flows, and returns how many were out of range.</summary>
    public abstract int ToFlows(Span<double> values, ReadOnlySpan<int> seasons);

    /// <summary>NaN stays NaN.</summary>
    public abstract double ToScore(double flow, int season);

    /// <summary>The scores of flows that begin at step <paramref name="first"/> of a calendar.</summary>
    public double[] ToScores(double[] flows, StepCalendar calendar, long first = 0)
    {
        int[] seasons = new int[flows.Length];
        calendar.Seasons(first, seasons);
        double[] scores = new double[flows.Length];
        for (int t = 0; t < flows.Length; t++)
            scores[t] = ToScore(flows[t], seasons[t]);
        return scores;
    }
}

/// <summary>
/// transform(flow) = mean + shift[season] + scale[season] x score. Without seasons, both lists are empty.
/// </summary>
internal sealed class TransformedMarginal(Transform transform, double mean, double[] shift, double[] scale) : Marginal
{
    public Transform Transform => transform;

    public double Mean => mean;

    public double[] SeasonalShift => shift;

    public double[] SeasonalScale => scale;

    public bool IsSeasonal => shift.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int ToFlows(Span<double> values, ReadOnlySpan<int> seasons)
    {
        if (IsSeasonal)
        {
            for (int t = 0; t < values.Length; t++)
                values[t] = mean + shift[seasons[t]] + (scale[seasons[t]] * values[t]);
        }
        else
        {
            double level = mean;
            foreach (ref double value in values)
                value += level;
        }

        return transform.Invert(values, mean);
    }

    public override double ToScore(double flow, int season)
    {
        double departure = transform.Apply(flow) - mean;
        return !IsSeasonal ? departure
            : scale[season] > 0 ? (departure - shift[season]) / scale[season]
            : 0 * departure;
    }
}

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
