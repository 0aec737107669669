using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// The normal and Student distributions. Tails are computed directly, because guarantees among thousands of
/// alternatives live far out in them. Throughout the procedures, <c>df</c> stands for degrees of freedom.
/// </summary>
internal static class Distributions
{
    private const double NearlyNormalDf = 2000;
    private const int MaxCachedQuantiles = 10_000;

    private static readonly ConcurrentDictionary<(double Tail, double Df), double> CachedQuantiles = new();

    public static double NormalDensity(double x) => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi;

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double NormalTail(double x) => SpecialFunctions.Erfc(x / Constants.Sqrt2) / 2;

    /// <summary>
    /// The mean excess of a standard normal variable over <paramref name="x"/>, counting zero where it falls short.
    /// </summary>
    public static double NormalLoss(double x) => NormalDensity(x) - (x * NormalTail(x));

    /// <summary>
    /// Blom's plotting position: the share of a population that is expected to lie beyond one of a sample's values.
    /// </summary>
    /// <param name="rank">Zero for the most extreme value.</param>
    public static double PlottingPosition(int rank, int count) => (rank + 0.625) / (count + 0.25);

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double StudentTail(double x, double df)
    {
        if (df > NearlyNormalDf)
        {
            // Wallace's transformation to a normal deviate, good to about 1e-8 here.
            double factor = Math.Sign(x) * ((8 * df) + 1) / ((8 * df) + 3);
            return NormalTail(factor * Math.Sqrt(df * Log1p(x * x / df)));
        }

        double tail = SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + (x * x))) / 2;
        return x >= 0 ? tail : 1 - tail;
    }

    /// <summary>The value that Student's t exceeds with probability <paramref name="tail"/>.</summary>
    public static double StudentQuantile(double tail, double df)
    {
        if (tail == 0.5)
            return 0;
        if (tail > 0.5)
            return -StudentQuantile(1 - tail, df);
        if (CachedQuantiles.TryGetValue((tail, df), out double cached))
            return cached;

        double root = SolveFalling(x => StudentTail(x, df), tail, guess: -NormalQuantile.Of(tail));
        double quantile = Rounding.Portable(root);
        if (CachedQuantiles.Count < MaxCachedQuantiles)
            CachedQuantiles[(tail, df)] = quantile;
        return quantile;
    }

    /// <summary>The standard errors that a confidence interval reaches to either side.</summary>
    public static double TwoSidedQuantile(double confidence, double df) => StudentQuantile((1 - confidence) / 2, df);

    /// <summary>Half the width of the interval for the mean of independent values; zero for fewer than two.</summary>
    public static double HalfWidth(Moments sample, double confidence = 0.95)
    {
        if (sample.Count < 2)
            return 0;
        return TwoSidedQuantile(confidence, sample.Count - 1) * Math.Sqrt(sample.Variance / sample.Count);
    }

    /// <summary>The standard error of the difference between the means of two independent samples.</summary>
    public static double ErrorOfDifference(Moments first, Moments second) =>
        Math.Sqrt((first.Variance / first.Count) + (second.Variance / second.Count));

    /// <summary>The standard error of the logarithm of the ratio of two normal samples' variances.</summary>
    public static double ErrorOfLogVarianceRatio(double firstDf, double secondDf) =>
        Math.Sqrt((2 / firstDf) + (2 / secondDf));

    /// <summary>
    /// The chance that at least one of <paramref name="count"/> independent events happens: 1 - (1 - p)ⁿ, but accurate
    /// for the smallest p.
    /// </summary>
    public static double AtLeastOnce(double probability, double count) =>
        probability >= 1 ? 1 : -SpecialFunctions.Expm1(count * Log1p(-probability));

    /// <summary>
    /// The x at which a falling probability reaches <paramref name="target"/>; zero if it is there already at zero.
    /// </summary>
    public static double SolveFalling(Func<double, double> probability, double target, double guess)
    {
        if (LogExcess(0) <= 0)
            return 0;

        double low = 0;
        double high = Math.Max(1, guess);
        while (LogExcess(high) > 0)
        {
            low = high;
            high *= 2;
        }

        return Brent.FindRoot(LogExcess, low, high, accuracy: 1e-10 * high, maxIterations: 200);

        // The floor keeps the logarithm finite where the probability underflows.
        double LogExcess(double x) => Math.Log(Math.Max(probability(x), 1e-300) / target);
    }

    // log(1 + x), by its series where the sum would lose the digits of x.
    private static double Log1p(double x) => Math.Abs(x) < 1e-4 ? x * (1 - (x * (0.5 - (x / 3)))) : Math.Log(1 + x);
}
