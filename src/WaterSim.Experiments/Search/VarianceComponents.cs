using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Search;

/// <summary>What several trials of the same candidates say of Cheng's model (Eq. 15).</summary>
/// <param name="Spread">σ², the variance of the candidates' true means.</param>
/// <param name="Noise">The variance of one run's error, less any part that the candidates share.</param>
/// <param name="DegreesOfFreedom">Of <paramref name="Noise"/>.</param>
internal sealed record VarianceComponents(double Spread, double Noise, int DegreesOfFreedom)
{
    private const int MinGoodScores = 8;

    // The shares of the best scores whose own spread is looked at.
    private static readonly double[] GoodShares = [0.25, 0.1];

    /// <summary>A two-way analysis of variance, by candidate and trial.</summary>
    /// <param name="trials">By trial, then candidate.</param>
    /// <param name="published">
    /// Whether to use Eqs. 21 and 22, which are biased in a small pilot, in place of the mean squares.
    /// </param>
    /// <param name="sign">Makes a value into a score, of which more is better.</param>
    public static VarianceComponents Of(IReadOnlyList<double[]> trials, bool published, int sign)
    {
        int m = trials.Count;
        int n = trials[0].Length;
        int df = (n - 1) * (m - 1);

        // Eqs. 18 to 20.
        double[] trialMeans = [.. trials.Select(trial => trial.Average())];
        double grandMean = trialMeans.Average();
        double[] effects = [.. Enumerable.Range(0, n).Select(i => trials.Average(trial => trial[i]) - grandMean)];

        // Eq. 16.
        var residuals = trials.SelectMany((trial, j) => trial.Select((value, i) => value - trialMeans[j] - effects[i]));
        double residualSquares = residuals.Sum(residual => residual * residual);
        if (published)
            return new VarianceComponents(effects.Sum(effect => effect * effect) / n, residualSquares / (n * m), df);

        double noise = residualSquares / df;
        double[] scores = [.. effects.Select(effect => sign * effect)];
        return new VarianceComponents(SpreadOf(scores, noise / m), noise, df);
    }

    /// <summary>
    /// The variance of the true means behind some scores. Costs are often far from normal: a few candidates are ruinous
    /// and the good ones lie close together. Only the good ones matter, so where they are clearly closer than the whole
    /// suggests, their spread is taken.
    /// </summary>
    /// <param name="noise">The variance of one score's error.</param>
    public static double SpreadOf(double[] scores, double noise)
    {
        var all = Moments.Of(scores);
        if (all.IsConstant)
            return 0;

        double variance = all.Variance;
        foreach (double share in GoodShares)
        {
            int good = Math.Max(MinGoodScores, (int)(share * scores.Length));
            if (2 * good > scores.Length)
                continue;

            // The fewer the good scores, the further their estimate must fall below that of the whole.
            double ofGood = VarianceJudgedByBest(scores, good);
            if (ofGood < all.Variance * PortableMath.Exp(-3 / Math.Sqrt(good)))
                variance = Math.Min(variance, ofGood);
        }

        // A spread too small to see is put at one standard error, not at zero, where no split would be better than
        // another.
        double standardError = noise * Math.Sqrt(2.0 / (scores.Length - 1));
        return Math.Max(variance - noise, standardError);
    }

    /// <summary>
    /// With the noise as the finalists show it, since only that can mislead the choice. It is less where similar
    /// candidates share their errors, and may be more. Where it is not clearly either, the two estimates are pooled.
    /// </summary>
    public VarianceComponents WithNoiseOf(VarianceComponents finalists)
    {
        const double StandardErrors = 2;
        double error = Distributions.ErrorOfLogVarianceRatio(DegreesOfFreedom, finalists.DegreesOfFreedom);
        double maxRatioByChance = PortableMath.Exp(StandardErrors * error);
        if (Math.Max(Noise, finalists.Noise) > maxRatioByChance * Math.Min(Noise, finalists.Noise))
            return finalists with { Spread = Spread };

        int pooledDf = DegreesOfFreedom + finalists.DegreesOfFreedom;
        double pooledSquares = (DegreesOfFreedom * Noise) + (finalists.DegreesOfFreedom * finalists.Noise);
        return new VarianceComponents(Spread, pooledSquares / pooledDf, pooledDf);
    }

    // The squared slope of the best scores on a normal probability plot.
    private static double VarianceJudgedByBest(double[] scores, int count)
    {
        double[] best = [.. scores.OrderDescending().Take(count)];
        var sharesAbove = best.Select((_, rank) => Distributions.PlottingPosition(rank, scores.Length));
        double[] normalScores = [.. sharesAbove.Select(share => -NormalQuantile.Of(share))];
        return Moments.Of(best).Variance / Moments.Of(normalScores).Variance;
    }
}
