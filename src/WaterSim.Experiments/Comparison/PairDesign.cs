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
    public const long MaxYears = 1_000_000_000_000_000;

    // Student's distribution is the normal one long before this, which stands in for infinity.
    private const double MaxDf = 1e15;

    private const int SplitIterations = 12;
    private const int CurvePoints = 24;

    /// <summary>The variance of the difference of the two means (Eqs. 21, 22, 25 and 26).</summary>
    public double Variance(long years1, long years2)
    {
        // The two runs overlap from the start.
        double twiceCovarianceOfTotals =
            CovarianceOfTotals(years1) + CovarianceOfTotals(years2) - CovarianceOfTotals(Math.Abs(years1 - years2));
        double ifIndependent = (first(years1) / years1) + (second(years2) / years2);
        return Math.Max(0, ifIndependent - (twiceCovarianceOfTotals / years1 / years2));
    }

    /// <summary>The probability of ranking the two correctly (Eq. 13).</summary>
    /// <param name="df">The degrees of freedom of the estimated variances; infinite if they are known.</param>
    public double Reliability(long years1, long years2, double df)
    {
        double variance = Variance(years1, years2);
        if (variance == 0 || double.IsNaN(variance))
            return 1;

        double chanceOfError = Distributions.StudentTail(difference / Math.Sqrt(variance), Math.Min(df, MaxDf));
        return Rounding.Portable(1 - chanceOfError);
    }

    /// <summary>The least whole numbers of years that are enough (Eqs. 10 and 20).</summary>
    public (long First, long Second) Years(double probability, double df = double.PositiveInfinity)
    {
        double quantile = Distributions.StudentQuantile(1 - probability, Math.Min(df, MaxDf));
        double maxVariance = difference * difference / (quantile * quantile);

        // The length of the longer run is doubled until it is enough, and then found by bisection.
        long tooShort = 0;
        long enough = 1;
        while (enough < MaxYears && !IsEnough(enough))
        {
            tooShort = enough;
            enough = Math.Min(MaxYears, 2 * enough);
        }

        while (enough - tooShort > 1)
        {
            long middle = tooShort + ((enough - tooShort) / 2);
            if (IsEnough(middle))
                enough = middle;
            else
                tooShort = middle;
        }

        return Split(enough);

        bool IsEnough(long longer)
        {
            var (years1, years2) = Split(longer);
            return Variance(years1, years2) <= maxVariance;
        }
    }

    /// <summary>
    /// The best pair of lengths whose longer one is given. Under serial correlation s1 and s2 depend on the lengths, so
    /// the ratio is iterated.
    /// </summary>
    public (long First, long Second) Split(long longer)
    {
        (long First, long Second) years = (longer, longer);
        for (int i = 0; i < SplitIterations; i++)
        {
            double s1 = first(years.First);
            double s2 = second(years.Second);
            double s3 = cross?.Invoke(Math.Min(years.First, years.Second)) ?? 0;
            years = Split(longer, s1, s2, s3);
        }

        return years;
    }

    /// <summary>
    /// Reliability against length, from far shorter runs than <paramref name="longer"/> to four times as long.
    /// </summary>
    public ReliabilityPoint[] Curve(long longer, double df)
    {
        var lengths = Enumerable.Range(1, CurvePoints).Select(LengthAt).Append(longer);
        return [.. lengths.Distinct().Order().Select(PointAt)];

        // Spaced by cubes, because reliability changes fastest among short runs.
        long LengthAt(int i) =>
            Math.Max(1, (long)(4.0 * longer * i * i * i / (CurvePoints * CurvePoints * CurvePoints)));

        ReliabilityPoint PointAt(long length)
        {
            var (years1, years2) = Split(length);
            return new ReliabilityPoint([years1, years2], Reliability(years1, years2, df));
        }
    }

    // The three cases of Eqs. 29 to 36, which for independent runs are Eq. 19.
    private static (long First, long Second) Split(long longer, double s1, double s2, double s3)
    {
        if (s2 < s1 - (2 * s3) && s2 < s1)
            return (longer, Shorter(s2 / (s1 - (2 * s3))));
        if (s1 < s2 - (2 * s3))
            return (Shorter(s1 / (s2 - (2 * s3))), longer);
        return (longer, longer);

        long Shorter(double squaredRatio) => Math.Max(1, (long)Math.Ceiling(Math.Sqrt(squaredRatio) * longer));
    }

    private double CovarianceOfTotals(long years) => cross is null || years == 0 ? 0 : years * cross(years);
}

/// <summary>The probability of a correct ranking at one pair of lengths.</summary>
/// <param name="Years">Of each alternative.</param>
internal sealed record ReliabilityPoint(long[] Years, double Reliability);
