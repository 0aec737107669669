using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>
/// Pettitt's rank test for a change of level, from "A Non-Parametric Approach to the Change-Point Problem". Gaps are
/// passed over.
/// </summary>
/// <param name="LastBefore">The position of the last value before the change.</param>
/// <param name="Statistic">His K: the largest size of U(t), which compares the ranks up to t with the rest.</param>
/// <param name="Probability">Of so clear a change, if the years were independent.</param>
internal sealed record PettittTest(
    int LastBefore,
    double Statistic,
    double MeanBefore,
    double MeanAfter,
    double Probability
)
{
    public static PettittTest Of(double[] series)
    {
        double[] ranks = Ranking.Ranks(series);
        double n = ranks.Length;
        double u = 0;
        double k = 0;
        int lastBefore = 0;
        int ranksUsed = 0;
        for (int t = 0; t < series.Length; t++)
        {
            if (double.IsNaN(series[t]))
                continue;

            u += (2 * ranks[ranksUsed]) - (n + 1);
            ranksUsed++;
            if (Math.Abs(u) > k)
            {
                k = Math.Abs(u);
                lastBefore = t;
            }
        }

        double meanBefore = SeriesStatistics.Mean(series.AsSpan(0, lastBefore + 1));
        double meanAfter = SeriesStatistics.Mean(series.AsSpan(lastBefore + 1));
        double probability = Math.Min(1, 2 * PortableMath.Exp(-6 * k * k / (n * n * (n + 1))));
        return new PettittTest(lastBefore, k, meanBefore, meanAfter, probability);
    }
}
