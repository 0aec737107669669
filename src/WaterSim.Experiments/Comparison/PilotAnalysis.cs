using WaterSim.Experiments.Inference;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Experiments.Comparison;

/// <summary>
/// Fits the variances and correlations of a comparison's pilot, and designs the runs that they call for.
/// </summary>
internal sealed class PilotAnalysis
{
    private readonly ComparisonProblem problem;
    private readonly Correlation correlation;
    private readonly bool hasLongMemory;
    private readonly FittedSeries first;
    private readonly FittedSeries second;

    // Under common random numbers the differences are fitted directly, which a sum of noisy covariances would do badly.
    private readonly FittedSeries? differences;

    /// <param name="firstYears">The first alternative's objective, year by year.</param>
    public PilotAnalysis(ComparisonProblem problem, List<double> firstYears, List<double> secondYears)
    {
        this.problem = problem;
        List<AutocorrelatedSeries> series = [new(firstYears), new(secondYears)];
        if (problem.Sampling.Common)
            series.Add(new AutocorrelatedSeries([.. firstYears.Zip(secondYears, (one, other) => one - other)]));

        double?[] hursts = [.. series.Select(years => problem.ByReplications ? null : LongMemory.Detect(years))];
        hasLongMemory = hursts.Any(hurst => hurst is not null);
        correlation = problem.Correlation;
        if (correlation == Correlation.Auto)
            correlation = hasLongMemory ? Correlation.LongMemory : Correlation.Sample;

        first = Fit(0);
        second = Fit(1);
        differences = problem.Sampling.Common ? Fit(2) : null;

        FittedSeries Fit(int i)
        {
            var (law, df) = VarianceLaws.Fit(series[i], correlation);
            return new FittedSeries(series[i], hursts[i], law, df);
        }
    }

    // The series whose means decide the ranking.
    private FittedSeries[] Deciding => differences is null ? [first, second] : [differences];

    public ComparisonDesign Design()
    {
        double df = Math.Floor(Deciding.Min(series => series.DegreesOfFreedom));
        var pair = new PairDesign(first.Law, second.Law, CovarianceLaw(), problem.Difference);
        var (years1, years2) = pair.Years(problem.Probability, df);

        bool reached = Math.Max(years1, years2) <= problem.MaxYears;
        if (!reached)
            (years1, years2) = pair.Split(problem.MaxYears);

        long minYears = (long)Math.Min(problem.MaxYears, Deciding.Max(YearsToBeNormal));
        bool isLengthened = correlation != Correlation.LongMemory && minYears > Math.Min(years1, years2);
        if (isLengthened)
        {
            years1 = Math.Max(years1, minYears);
            years2 = Math.Max(years2, minYears);
        }

        return new ComparisonDesign
        {
            Years = [years1, years2],
            Reliability = pair.Reliability(years1, years2, df),
            Reached = reached,
            IsLengthened = isLengthened,
            MeanVariances = [first.Law(years1) / years1, second.Law(years2) / years2],
            DifferenceVariance = pair.Variance(years1, years2),
            DegreesOfFreedom = df,
            Curve = pair.Curve(Math.Max(years1, years2), df),
            Correlation = correlation,
            HasLongMemory = hasLongMemory,
            CrossCorrelation = CrossCorrelation(),
            Pilots = [first.Statistics(), second.Statistics()],
        };
    }

    // Both of these follow from var(x - y) = var(x) + var(y) - 2 cov(x, y).
    private VarianceLaw? CovarianceLaw()
    {
        if (differences is null)
            return null;
        return years => (first.Law(years) + second.Law(years) - differences.Law(years)) / 2;
    }

    private double? CrossCorrelation()
    {
        double product = first.Years.Variance * second.Years.Variance;
        if (differences is null || product == 0)
            return null;
        return (first.Years.Variance + second.Years.Variance - differences.Years.Variance) / (2 * Math.Sqrt(product));
    }

    // A mean of skewed years is normal only when it is long: Cochran's rule, which counts independent years.
    private double YearsToBeNormal(FittedSeries series)
    {
        var years = series.Years.Moments;
        if (years.IsConstant)
            return 1;

        double correlationTime = Math.Max(1, series.Law(problem.PilotYears) / years.Variance);
        return FirstStageCheck.RequiredCount(years) * correlationTime;
    }

    /// <summary>A pilot's years, with the law that was fitted to them.</summary>
    private sealed record FittedSeries(
        AutocorrelatedSeries Years,
        double? Hurst,
        VarianceLaw Law,
        double DegreesOfFreedom
    )
    {
        public PilotStatistics Statistics() => new(Years.Moments.Mean, Years.Variance, Years.Autocorrelation(1), Hurst);
    }
}
