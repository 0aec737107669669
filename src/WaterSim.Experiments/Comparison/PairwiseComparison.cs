using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Comparison;

internal sealed record PilotStatistics(double Mean, double Variance, double Lag1, double? Hurst);

/// <summary>
/// Compares two alternatives: a pilot of each, then fresh runs of the lengths that the pilots call for.
/// </summary>
[Stored("duel")]
internal sealed class PairwiseComparison : Procedure
{
    public required SamplingDesign Source { get; init; }

    public required Goal Goal { get; init; }

    public required double Probability { get; init; }

    public required double Difference { get; init; }

    public required Correlation Correlation { get; init; }

    public required int PilotYears { get; init; }

    /// <summary>The work limit for one alternative.</summary>
    public required long MaxYears { get; init; }

    /// <summary>
    /// For a model that cannot run on: a run is then a row of whole replications, and each counts here as one year.
    /// </summary>
    public bool ByReplications { get; init; }

    /// <summary>Null until the pilots are in.</summary>
    public ComparisonDesign? Plan { get; set; }

    /// <summary>By alternative, then output; null until the end.</summary>
    public Moments[][]? Outputs { get; set; }

    public override Round? Next()
    {
        if (Outputs is not null)
            return null;
        if (Plan is null)
        {
            var pilot = Source.Fresh("pilot", [0, 1]);
            return new Round("pilot", [.. pilot.Points.Select((_, i) => Run(pilot, i, 1, PilotYears, [Goal.Output]))]);
        }

        return new Round("comparison", [.. Plan.Years.Select((years, i) => Run(Source, i, years, 1, []))])
        {
            Shorten = Round.Widen("difference", Difference),
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sample[] samples = [.. outcomes.Select(RunSegmentOutcome.SampleOf)];
        if (Plan is null)
            Plan = Design(samples[0].Kept[0], samples[1].Kept[0]);
        else
            Outputs = [.. samples.Select(sample => sample.Outputs)];
    }

    private Work Run(SamplingDesign source, int point, long yearsEach, long periods, int[] keep) =>
        ByReplications
            ? new Replications(
                source.Numbers[point],
                source.Points[point],
                source.Key,
                source.Common,
                0,
                yearsEach * periods
            )
            {
                Keep = keep,
            }
            : new RunSegment(source.Run(point), RunPosition.Start, yearsEach, periods) { Keep = keep };

    private ComparisonDesign Design(List<double> first, List<double> second)
    {
        // Under common random numbers the differences are measured directly, which a sum of noisy covariances would do
        // badly.
        AutocorrelatedSeries[] series = Source.Common
            ? [new(first), new(second), new([.. first.Zip(second, (a, b) => a - b)])]
            : [new(first), new(second)];
        double?[] hursts = [.. series.Select(values => ByReplications ? null : LongMemory.Detect(values))];
        bool hasLongMemory = hursts.Any(hurst => hurst is not null);
        var correlation =
            Correlation != Correlation.Auto ? Correlation
            : hasLongMemory ? Correlation.LongMemory
            : Correlation.Sample;
        var fits = series.Select(values => VarianceLaws.Fit(values, correlation)).ToArray();
        double freedom = Math.Floor(Source.Common ? fits[2].Freedom : Math.Min(fits[0].Freedom, fits[1].Freedom));
        VarianceLaw? cross = Source.Common
            ? years => (fits[0].Law(years) + fits[1].Law(years) - fits[2].Law(years)) / 2
            : null;
        var design = new PairDesign(fits[0].Law, fits[1].Law, cross, Difference);

        var (years1, years2) = design.Years(Probability, freedom);
        bool reached = Math.Max(years1, years2) <= MaxYears;
        if (!reached)
            (years1, years2) = design.Split(MaxYears);

        // A mean of skewed years is normal only when it is long (Cochran's rule, in independent years' worth).
        double YearsToBeNormal(int i) =>
            series[i].Moments is { IsConstant: false } years
                ? FirstStageCheck.Needed(years) * Math.Max(1, fits[i].Law(PilotYears) / years.Variance)
                : 1;
        long least = (long)
            Math.Min(MaxYears, Source.Common ? YearsToBeNormal(2) : Math.Max(YearsToBeNormal(0), YearsToBeNormal(1)));
        bool lengthened = correlation != Correlation.LongMemory && least > Math.Min(years1, years2);
        if (lengthened)
            (years1, years2) = (Math.Max(years1, least), Math.Max(years2, least));

        double[] annual = [.. series.Select(values => values.Moments.IsConstant ? 0 : values.Moments.Variance)];
        return new ComparisonDesign(
            [years1, years2],
            correlation,
            design.Reliability(years1, years2, freedom),
            [fits[0].Law(years1) / years1, fits[1].Law(years2) / years2, design.Variance(years1, years2)],
            freedom,
            reached,
            [
                .. series[..2]
                    .Select(
                        (values, i) =>
                            new PilotStatistics(values.Moments.Mean, annual[i], values.Autocorrelation(1), hursts[i])
                    ),
            ],
            design.Curve(Math.Max(years1, years2), freedom)
        )
        {
            CrossCorrelation =
                Source.Common && annual[0] * annual[1] > 0
                    ? (annual[0] + annual[1] - annual[2]) / (2 * Math.Sqrt(annual[0] * annual[1]))
                    : null,
            HasLongMemory = hasLongMemory,
            IsLengthened = lengthened,
        };
    }
}
