using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Search;

/// <summary>What a pilot of several trials of the same candidates says of Cheng's model (Eq. 15).</summary>
/// <param name="Spread">σ², the variance of the candidates' true means.</param>
/// <param name="Noise">The variance of one run's error, less any part that the candidates share.</param>
/// <param name="Freedom">The degrees of freedom of <paramref name="Noise"/>.</param>
internal sealed record VarianceComponents(double Spread, double Noise, int Freedom)
{
    private static readonly double[] GoodShares = [0.25, 0.1];

    /// <param name="trials">By trial, then candidate.</param>
    /// <param name="published">
    /// Whether to use Eqs. 21 and 22, which are biased in a small pilot, in place of the mean squares.
    /// </param>
    /// <param name="sign">Makes a value into a score, of which more is better.</param>
    public static VarianceComponents Of(IReadOnlyList<double[]> trials, bool published, int sign)
    {
        int m = trials.Count,
            n = trials[0].Length,
            freedom = (n - 1) * (m - 1);
        double[] ofTrial = [.. trials.Select(trial => trial.Average())];
        double grand = ofTrial.Average();
        double[] effects = [.. Enumerable.Range(0, n).Select(i => trials.Average(trial => trial[i]) - grand)];
        double between = effects.Sum(effect => effect * effect);
        double residual = trials
            .SelectMany((trial, j) => trial.Select((value, i) => value - ofTrial[j] - effects[i]))
            .Sum(error => error * error);
        if (published)
            return new(between / n, residual / (n * m), freedom);

        double noise = residual / freedom;
        return new(SpreadOf([.. effects.Select(effect => sign * effect)], noise / m), noise, freedom);
    }

    /// <summary>
    /// With the noise as the finalists show it, since only that can mislead the choice. It is less where similar
    /// candidates share their errors, and may be more. Where it is not clearly either, the two estimates are pooled.
    /// </summary>
    public VarianceComponents Near(VarianceComponents finalists)
    {
        const double StandardErrors = 2;
        double chance = PortableMath.Exp(StandardErrors * Math.Sqrt((2.0 / Freedom) + (2.0 / finalists.Freedom)));
        int both = Freedom + finalists.Freedom;
        return Math.Max(Noise, finalists.Noise) > chance * Math.Min(Noise, finalists.Noise)
            ? finalists with
            {
                Spread = Spread,
            }
            : new(Spread, ((Freedom * Noise) + (finalists.Freedom * finalists.Noise)) / both, both);
    }

    /// <summary>
    /// The variance of the true means behind some scores. Costs are often far from normal: a few candidates are ruinous
    /// and the good ones lie close together. Only the good ones matter, so where they are clearly closer than the whole
    /// suggests, their spread is taken.
    /// </summary>
    /// <param name="noise">The variance of one score's error.</param>
    public static double SpreadOf(double[] scores, double noise)
    {
        const int LeastGood = 8;
        var all = Moments.Of(scores);
        if (all.IsConstant)
            return 0;

        double variance = all.Variance;
        foreach (
            int good in GoodShares
                .Select(share => Math.Max(LeastGood, (int)(share * scores.Length)))
                .Where(good => 2 * good <= scores.Length)
        )
        {
            // The slope of the best scores on a normal probability plot.
            double[] best = [.. scores.OrderDescending().Take(good)],
                normal = [.. best.Select((_, rank) => -NormalQuantile.Of((rank + 0.625) / (scores.Length + 0.25)))];
            double ofGood = Moments.Of(best).Variance / Moments.Of(normal).Variance;
            variance =
                ofGood < all.Variance * PortableMath.Exp(-3 / Math.Sqrt(good)) ? Math.Min(variance, ofGood) : variance;
        }

        // A spread too small to see is put at one standard error, not at zero, where no split would be better than
        // another.
        return Math.Max(variance - noise, noise * Math.Sqrt(2.0 / (scores.Length - 1)));
    }
}
