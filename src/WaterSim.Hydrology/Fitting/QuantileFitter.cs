using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits each season's distribution: the record's own, with tails added, and then raised to a power and scaled to keep
/// the record's mean and standard deviation.
/// </summary>
internal static class QuantileFitter
{
    // Each tail continues the slope of this share of the wet values.
    private const double TailShare = 0.2;

    private const double MinPower = 0.5;
    private const double MaxPower = 2;
    private const int Halvings = 16;

    /// <param name="flowsBySeason">None negative.</param>
    public static QuantileMarginal Fit(double[][] flowsBySeason)
    {
        double[] dryShares = Array.ConvertAll(flowsBySeason, flows => SeriesStatistics.DryShare(flows));
        return new QuantileMarginal([.. flowsBySeason.Zip(dryShares, Quantiles)], dryShares);
    }

    private static double[] Quantiles(double[] flows, double dryShare)
    {
        double[] wet = Array.FindAll(flows, flow => flow > 0);
        Array.Sort(wet);
        if (wet.Length == 0 || wet[0] == wet[^1])
            return [.. Enumerable.Repeat(wet.FirstOrDefault(), QuantileMarginal.Knots)];

        double mean = SeriesStatistics.Mean(flows);
        double[] scores = PlottingScores(wet.Length, SeriesStatistics.Count(flows));
        double[] relative = new double[QuantileMarginal.Knots];
        for (int knot = 0; knot < relative.Length; knot++)
            relative[knot] = FlowAt(QuantileMarginal.ScoreAt(knot), wet, scores) / mean;

        // The power sets the coefficient of variation, and the scale then sets the mean.
        double variation = SeriesStatistics.Sd(flows) / mean;
        double ExcessVariation(double power)
        {
            var moments = MomentsOf(Raised(relative, power), dryShare);
            return (moments.Sd / moments.Mean) - variation;
        }

        double[] raised = Raised(relative, UnivariateSearch.Root(ExcessVariation, MinPower, MaxPower, Halvings));
        double scale = mean / MomentsOf(raised, dryShare).Mean;
        return Array.ConvertAll(raised, flow => scale * flow);
    }

    // The normal scores of the wet values, which rank above the dry ones, at Blom's (rank - 3/8) / (count + 1/4).
    private static double[] PlottingScores(int wetCount, int count)
    {
        var ranks = Enumerable.Range(count - wetCount + 1, wetCount);
        return [.. ranks.Select(rank => NormalQuantile.Of((rank - 0.375) / (count + 0.25)))];
    }

    private static double[] Raised(double[] flows, double power) =>
        Array.ConvertAll(flows, flow => PortableMath.Pow(flow, power));

    private static DistributionMoments MomentsOf(double[] quantiles, double dryShare) =>
        NormalGrid.Moments(new QuantileMarginal([quantiles], [dryShare]).OnGrid(season: 0));

    // The sorted flows at their scores, joined by straight lines and continued past both ends.
    private static double FlowAt(double score, double[] wet, double[] scores)
    {
        int tail = Math.Max(1, (int)(TailShare * wet.Length));
        if (score <= scores[0])
        {
            // Low flows fall by a constant ratio, and so stay positive.
            return wet[0] * PortableMath.Pow(wet[tail] / wet[0], (score - scores[0]) / (scores[tail] - scores[0]));
        }

        if (score >= scores[^1])
        {
            // Floods grow as a square, which gives them an exponential tail.
            double slope = (Math.Sqrt(wet[^1]) - Math.Sqrt(wet[^(tail + 1)])) / (scores[^1] - scores[^(tail + 1)]);
            double root = Math.Sqrt(wet[^1]) + (slope * (score - scores[^1]));
            return root * root;
        }

        int above = Array.FindIndex(scores, other => other > score);
        int below = above - 1;
        return wet[below] + ((wet[above] - wet[below]) * (score - scores[below]) / (scores[above] - scores[below]));
    }
}
