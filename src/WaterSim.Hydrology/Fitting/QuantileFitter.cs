using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// A season's distribution: the record's own, with tails added, and then bent to keep the record's mean and standard
/// deviation.
/// </summary>
internal static class QuantileFitter
{
    // Each tail continues the slope of this share of the wet values.
    private const double TailShare = 0.2;
    private const double LeastPower = 0.5,
        MaxPower = 2;

    /// <param name="flows">None negative.</param>
    public static (double[] Quantiles, double Dry) Fit(double[] flows)
    {
        double[] wet = Array.FindAll(flows, flow => flow > 0);
        Array.Sort(wet);
        int count = SeriesStatistics.Count(flows);
        double dry = (double)(count - wet.Length) / count,
            mean = SeriesStatistics.Mean(flows),
            variation = SeriesStatistics.Sd(flows) / mean;
        if (wet.Length == 0 || wet[0] == wet[^1])
            return ([.. Enumerable.Repeat(wet.FirstOrDefault(), QuantileMarginal.Knots)], dry);

        // Blom's plotting positions.
        double[] scores =
        [
            .. wet.Select((_, i) => NormalQuantile.Of((count - wet.Length + i + 0.625) / (count + 0.25))),
        ];
        double[] shape =
        [
            .. Enumerable
                .Range(0, QuantileMarginal.Knots)
                .Select(knot => Extended(wet, scores, QuantileMarginal.ScoreAt(knot)) / mean),
        ];
        double[] Bent(double power) => Array.ConvertAll(shape, flow => PortableMath.Pow(flow, power));
        (double Mean, double Sd, double, double) Moments(double power) =>
            NormalGrid.Moments(new QuantileMarginal([Bent(power)], [dry]).OnGrid(0));

        const int Halvings = 16;
        double best = Roots.Bisect(
            power => Moments(power) is var m ? (m.Sd / m.Mean) - variation : 0,
            LeastPower,
            MaxPower,
            Halvings
        );
        double scale = mean / Moments(best).Mean;
        return (Array.ConvertAll(Bent(best), flow => scale * flow), dry);
    }

    // Low flows fall by a constant ratio, and so stay positive. Floods grow as a square, which gives them an
    // exponential tail.
    private static double Extended(double[] wet, double[] scores, double score)
    {
        int tail = Math.Max(1, (int)(TailShare * wet.Length));
        if (score <= scores[0])
            return wet[0] * PortableMath.Pow(wet[tail] / wet[0], (score - scores[0]) / (scores[tail] - scores[0]));
        if (score >= scores[^1])
        {
            double slope = (Math.Sqrt(wet[^1]) - Math.Sqrt(wet[^(tail + 1)])) / (scores[^1] - scores[^(tail + 1)]);
            double root = Math.Sqrt(wet[^1]) + (slope * (score - scores[^1]));
            return root * root;
        }

        int above = Array.FindIndex(scores, other => other > score);
        return wet[above - 1]
            + ((wet[above] - wet[above - 1]) * (score - scores[above - 1]) / (scores[above] - scores[above - 1]));
    }
}
