using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Comparison;

/// <summary>
/// The shortest runs that rank two alternatives reliably: Vicens and Schaake, "Design of length of water resource
/// simulation experiments".
/// </summary>
/// <param name="cross">The same law for the covariance of the two means; null for independent runs.</param>
/// <param name="difference">The true difference that must be ranked correctly.</param>
internal sealed class PairDesign(VarianceLaw first, VarianceLaw second, VarianceLaw? cross, double difference)
{
    /// <summary>No run is planned to be longer.</summary>
    public const long Longest = 1_000_000_000_000_000;

    /// <summary>The variance of the difference of the two means (Eqs. 21, 22, 25 and 26).</summary>
    public double Variance(long years1, long years2)
    {
        // Half of this is the covariance of the two totals over years that overlap from the start.
        double shared = OfTotal(years1) + OfTotal(years2) - OfTotal(Math.Abs(years1 - years2));
        return Math.Max(0, (first(years1) / years1) + (second(years2) / years2) - (shared / years1 / years2));

        double OfTotal(long years) => cross is null || years == 0 ? 0 : years * cross(years);
    }

    /// <summary>The probability of ranking the two correctly (Eq. 13).</summary>
    /// <param name="freedom">Of the estimated variances; infinite if they are known.</param>
    public double Reliability(long years1, long years2, double freedom) =>
        Variance(years1, years2) is > 0 and var variance
            ? Distributions.Portable(
                1 - Distributions.StudentTail(difference / Math.Sqrt(variance), Math.Min(freedom, Longest))
            )
            : 1;

    /// <summary>The least whole numbers of years that are enough.</summary>
    public (long First, long Second) Years(double probability, double freedom = double.PositiveInfinity)
    {
        double quantile = Distributions.StudentQuantile(1 - probability, Math.Min(freedom, Longest)),
            allowed = difference * difference / (quantile * quantile);
        long low = 0,
            high = 1;
        while (high < Longest && !IsEnough(high))
            (low, high) = (high, Math.Min(Longest, 2 * high));
        while (high - low > 1)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = IsEnough(middle) ? (low, middle) : (middle, high);
        }

        return Split(high);

        bool IsEnough(long longer)
        {
            var (years1, years2) = Split(longer);
            return Variance(years1, years2) <= allowed;
        }
    }

    /// <summary>
    /// The best pair of lengths whose longer one is given (Eqs. 19 and 29 to 36). Under serial correlation s1 and s2
    /// depend on the lengths, so the ratio is iterated.
    /// </summary>
    public (long First, long Second) Split(long longer)
    {
        const int Iterations = 12;
        var (years1, years2) = (longer, longer);
        for (int i = 0; i < Iterations; i++)
        {
            double s1 = first(years1),
                s2 = second(years2),
                s3 = cross?.Invoke(Math.Min(years1, years2)) ?? 0;
            (years1, years2) =
                s2 < s1 - (2 * s3) && s2 < s1 ? (longer, Shorter(s2 / (s1 - (2 * s3))))
                : s1 < s2 - (2 * s3) ? (Shorter(s1 / (s2 - (2 * s3))), longer)
                : (longer, longer);
        }

        return (years1, years2);

        long Shorter(double ratio) => Math.Max(1, (long)Math.Ceiling(Math.Sqrt(ratio) * longer));
    }

    /// <summary>
    /// Reliability against length, from far shorter runs than <paramref name="longer"/> to four times as long.
    /// </summary>
    public ReliabilityPoint[] Curve(long longer, double freedom)
    {
        const int Points = 24;
        var lengths = Enumerable
            .Range(1, Points)
            .Select(i => Math.Max(1, (long)(4.0 * longer * i * i * i / (Points * Points * Points))))
            .Append(longer);
        return
        [
            .. lengths
                .Distinct()
                .Order()
                .Select(Split)
                .Select(pair => new ReliabilityPoint(
                    [pair.First, pair.Second],
                    Reliability(pair.First, pair.Second, freedom)
                )),
        ];
    }
}

/// <param name="Years">Of each alternative.</param>
internal sealed record ReliabilityPoint(long[] Years, double Reliability);
