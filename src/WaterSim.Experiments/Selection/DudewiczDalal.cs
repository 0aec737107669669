using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Dudewicz and Dalal, "Allocation of observations in ranking and selection with unequal variances". Points must be
/// independent. Vicens and Schaake give it as Eqs. 39 to 43 with plain means, but the guarantee needs weighted ones.
/// </summary>
[Stored("dudewicz-dalal")]
internal sealed class DudewiczDalal() : TwoStageRule(SelectionMethod.DudewiczDalal)
{
    /// <summary>
    /// The weight of the first stage's mean that gives the estimate a variance of exactly (δ / h)² σ² / S². It may
    /// exceed 1.
    /// </summary>
    /// <param name="needed">h² S² / δ²: the total before any rounding.</param>
    public static double Weight(double firstStage, double total, double needed)
    {
        double secondStage = total - firstStage;
        double discriminant = 1 - (total / firstStage * (1 - (secondStage / needed)));
        return firstStage / total * (1 + Math.Sqrt(Math.Max(0, discriminant)));
    }

    // The weights need a second stage, however short.
    public override int MinTotal(int firstStage) => firstStage + 1;

    public override double Estimate(Moments firstStage, Moments all, double h, double indifference)
    {
        double needed = h * h * firstStage.Variance / indifference / indifference;
        long secondCount = all.Count - firstStage.Count;
        if (needed == 0 || secondCount == 0 || firstStage.IsConstant)
            return all.Mean;

        double secondMean = all.Mean + ((all.Mean - firstStage.Mean) * firstStage.Count / secondCount);
        return secondMean + (Weight(firstStage.Count, all.Count, needed) * (firstStage.Mean - secondMean));
    }

    public override Decision Annotate(Decision decision, SelectionSamples samples, double[] estimates) =>
        decision with
        {
            WeightedMeans = estimates,
        };
}
