using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// The normal and Student distributions. Tails are computed directly, because guarantees among thousands of
/// alternatives live far out in them.
/// </summary>
internal static class Distributions
{
    private const double NearlyNormal = 2000;
    private const int MaxRemembered = 10_000;

    private static readonly ConcurrentDictionary<(double Tail, double Freedom), double> Quantiles = new();

    /// <summary>
    /// Rounds to eight digits. MathNet's exp and log come from the platform and may differ in the last bit,
    /// which must not reach a result.
    /// </summary>
    public static double Portable(double value) => double.Parse(value.ToString("E7"));

    public static double NormalDensity(double x) => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi;

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double NormalTail(double x) => SpecialFunctions.Erfc(x / Constants.Sqrt2) / 2;

    /// <summary>
    /// The mean excess of a standard normal variable over <paramref name="x"/>, counting zero where it falls short.
    /// </summary>
    public static double NormalLoss(double x) => NormalDensity(x) - (x * NormalTail(x));

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double StudentTail(double x, double freedom)
    {
        if (freedom > NearlyNormal)
        {
            // Wallace's transformation to a normal deviate, good to about 1e-8 here.
            return NormalTail(
                Math.Sign(x) * ((8 * freedom) + 1) / ((8 * freedom) + 3) * Math.Sqrt(freedom * Log1p(x * x / freedom))
            );
        }

        double tail = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (x * x))) / 2;
        return x >= 0 ? tail : 1 - tail;
    }

    /// <summary>The value that Student's t exceeds with probability <paramref name="tail"/>.</summary>
    public static double StudentQuantile(double tail, double freedom)
    {
        if (tail >= 0.5)
            return tail == 0.5 ? 0 : -StudentQuantile(1 - tail, freedom);
        if (Quantiles.TryGetValue((tail, freedom), out double known))
            return known;

        double quantile = Portable(Root(x => StudentTail(x, freedom), tail, guess: -NormalQuantile.Of(tail)));
        if (Quantiles.Count < MaxRemembered)
            Quantiles[(tail, freedom)] = quantile;
        return quantile;
    }

    /// <summary>Half the width of the interval for the mean of independent values; zero for fewer than two.</summary>
    public static double HalfWidth(Moments sample, double confidence = 0.95) =>
        sample.Count < 2
            ? 0
            : StudentQuantile((1 - confidence) / 2, sample.Count - 1) * Math.Sqrt(sample.Variance / sample.Count);

    /// <summary>
    /// The chance that at least one of <paramref name="count"/> independent events happens, without the rounding of 1 -
    /// (1 - p)^n.
    /// </summary>
    public static double AnyOf(double probability, double count) =>
        probability >= 1 ? 1 : -SpecialFunctions.Expm1(count * Log1p(-probability));

    /// <summary>
    /// Where a falling probability reaches <paramref name="target"/>, or zero if it is there already.
    /// </summary>
    public static double Root(Func<double, double> falling, double target, double guess)
    {
        double low = 0,
            high = Math.Max(1, guess);
        if (Excess(low) <= 0)
            return 0;
        while (Excess(high) > 0)
            (low, high) = (high, 2 * high);
        return Brent.FindRoot(Excess, low, high, accuracy: 1e-10 * high, maxIterations: 200);

        double Excess(double x) => Math.Log(Math.Max(falling(x), 1e-300) / target);
    }

    private static double Log1p(double x) => Math.Abs(x) < 1e-4 ? x * (1 - (x * (0.5 - (x / 3)))) : Math.Log(1 + x);
}
