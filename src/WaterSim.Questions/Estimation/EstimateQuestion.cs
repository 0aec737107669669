using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Estimation;

/// <summary>The <c>answer</c> of <c>estimate</c>. Maps are by alternative.</summary>
/// <param name="Years">Observed years, in all replications together.</param>
internal sealed record EstimateAnswer(
    string Output,
    string Method,
    double Confidence,
    bool Reached,
    IReadOnlyDictionary<string, long> Years,
    IReadOnlyDictionary<string, MeanEstimate> Estimates
);

/// <param name="HalfWidth">At the confidence asked for.</param>
/// <param name="M">The variance of the mean, times the years.</param>
internal sealed record MeanEstimate(double Mean, double HalfWidth, double M, bool Reached)
{
    public ReplicationExtension? Extend { get; init; }

    /// <summary>The years still needed after the pilot, by extending every replication.</summary>
    public double? ExtraYearsAll { get; init; }

    /// <summary>The same by extending one; null where no length of one would do.</summary>
    public double? ExtraYearsOne { get; init; }

    public long? WarmupYears { get; init; }

    public bool? Converged { get; init; }

    public double? Hurst { get; init; }

    /// <summary>The window that <see cref="M"/> comes from, in years.</summary>
    public int? Window { get; init; }

    public IReadOnlyList<WindowEstimate>? Windows { get; init; }
}

/// <param name="pilot">Years for a single run; otherwise replications.</param>
/// <param name="asked">Null to extend all where the model allows it.</param>
internal sealed class EstimateQuestion(
    Objective output,
    Precision precision,
    bool singleRun,
    long pilot,
    ReplicationExtension? asked
) : Question
{
    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (singleRun)
            output.RequireLongRun(plan, diagnostics, "\"method: single-run\"", "Use \"method: replications\".");
        else if (asked is ReplicationExtension.All or ReplicationExtension.One)
            output.RequireLongRun(
                plan,
                diagnostics,
                "Extending replications",
                "Use \"extend: none\", which adds more of them."
            );
        if (!singleRun && precision.MaxYears < pilot * plan.Model.Info.YearsEach())
            diagnostics.Error(
                output.Where,
                $"\"max_years\" cannot cover the pilot, which takes {pilot * plan.Model.Info.YearsEach():N0} years.",
                "Raise it, or lower \"replications\"."
            );
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        var info = plan.Model.Info;
        var source = SamplingDesign.Of(info, plan.Points(), Seeds.Derive(seed, "estimate"), common: false);
        return new EstimationExperiment
        {
            Key = source.Key,
            Estimators = [.. source.Points.Select((point, i) => For(source with { Points = [point], Numbers = [i] }))],
        };

        Estimator For(SamplingDesign one) =>
            ExtensionFor(info) switch
            {
                null => new SingleRunEstimator
                {
                    Precision = precision,
                    Replica = one.Run(0),
                    StepsPerYear = info.StepsPerYear,
                    Years = pilot,
                },
                ReplicationExtension.None => new SequentialEstimator
                {
                    Precision = precision,
                    Sampler = Sampler.Asking(one, info.IsRandom ? pilot : 1),
                    YearsEach = info.YearsEach(),
                    IsRandom = info.IsRandom,
                },
                { } extension => new ReplicatedEstimator
                {
                    Precision = precision,
                    Source = one,
                    PilotYears = info.YearsEach(),
                    Lengths = [.. Enumerable.Repeat(info.YearsEach(), (int)pilot)],
                    Extension = extension,
                },
            };
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var survey = (EstimationExperiment)finished;
        Measurement[] found = [.. survey.Estimators.Select(estimator => estimator.Measurement!)];
        MeanEstimate[] estimates = [.. found.Select(Describe)];
        string confidence = Figures.Percent(precision.Confidence),
            years = Figures.Count(found.Sum(measurement => measurement.Years), "year");
        bool trusted = found.All(measurement => !measurement.IsDoubtful && measurement.Persistence?.Converged != false);
        return new Finding
        {
            Summary = estimates is [var only]
                ? $"The mean {output.Name} is {Figures.Number(only.Mean)} ± {output.Amount(only.HalfWidth)}, with {confidence} confidence, from {years}."
                : $"The mean {output.Name} of each of {estimates.Length:N0} alternatives is known to within {output.Amount(estimates.Max(estimate => estimate.HalfWidth))}, "
                    + $"with {confidence} confidence, from {years} in all.",
            Alternatives =
            [
                .. plan.Alternatives.Zip(found, (alternative, measurement) => Result(plan, alternative, measurement)),
            ],
            Traces = TracedReplication.Of(plan, Enumerable.Range(0, found.Length), survey.Key, common: false),
            Answer = new EstimateAnswer(
                output.Name,
                singleRun ? "single-run" : "replications",
                precision.Confidence,
                found.All(measurement => measurement.Reached),
                plan.ByAlternative(found.Select(measurement => measurement.Years)),
                plan.ByAlternative(estimates)
            ),
            Guarantee = !plan.Model.Info.IsRandom
                ? new(
                    GuaranteeKind.None,
                    "Nothing in this model is random, so the mean is certain for these years, and says nothing of others.",
                    []
                )
                : new(
                    trusted ? GuaranteeKind.Asymptotic : GuaranteeKind.Heuristic,
                    $"Each interval covers its true mean with probability {confidence}.",
                    [
                        Guarantee.ModelIsRight,
                        ExtensionFor(plan.Model.Info) == ReplicationExtension.None
                            ? "The mean of the replications is close to normal."
                            : "After the warm-up the years are stationary.",
                    ]
                ),
            Warnings = [.. Warnings(plan, found)],
        };
    }

    public override AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {output.Name}", precision.Confidence)
        {
            OnLongRuns = ExtensionFor(plan.Model.Info) != ReplicationExtension.None,
        };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        MeanEstimate[] estimates =
        [
            .. ((EstimationExperiment)finished).Estimators.Select(estimator => Describe(estimator.Measurement!)),
        ];
        var covered = estimates.Zip(truth.OfAlternatives, (estimate, means) =>
            RepeatVerdict.Covers(new Estimate(estimate.Mean, estimate.HalfWidth), means[precision.Output])
        );
        return new RepeatVerdict(covered.Average(covers => covers ? 1.0 : 0))
        {
            Means = [("half_width", estimates.Average(estimate => estimate.HalfWidth))],
        };
    }

    private ReplicationExtension? ExtensionFor(ModelInfo info) =>
        singleRun
            ? null
            : asked ?? (info.HasLongRun(precision.Output) ? ReplicationExtension.All : ReplicationExtension.None);

    private MeanEstimate Describe(Measurement found) =>
        new(found.Outputs[precision.Output].Mean, found.HalfWidth, found.M, found.Reached)
        {
            Extend = found.Extension,
            ExtraYearsAll = found.CostOfAll,
            ExtraYearsOne = found.CostOfOne,
            WarmupYears = found.WarmupYears,
            Converged = found.Persistence?.Converged,
            Hurst = found.Persistence?.Hurst,
            Window = found.Persistence?.Window,
            Windows = found.Persistence?.Ladder,
        };

    // A result's intervals are all 95%, whatever confidence the answer has.
    private AlternativeResult Result(Plan plan, Alternative alternative, Measurement found)
    {
        double freedom = found.Persistence?.Freedom ?? found.Outputs[0].Count - 1;
        var result = plan.ResultOf(
            alternative,
            found.Outputs,
            fromLongRun: found.Extension != ReplicationExtension.None
        );
        return freedom < 1
            ? result
            : result.WithHalfWidth(output.Name, found.HalfWidth * (Quantile(0.95) / Quantile(precision.Confidence)));

        double Quantile(double confidence) => Distributions.StudentQuantile((1 - confidence) / 2, freedom);
    }

    private IEnumerable<string> Warnings(Plan plan, Measurement[] found)
    {
        if (Which(measurement => measurement.Persistence?.Hurst is not null) is { } remembering)
        {
            yield return $"The {output.Name} of {remembering} has long memory (Hurst coefficient about {found.Max(measurement => measurement.Persistence?.Hurst):0.00}), "
                + "so the interval is too narrow and cannot be trusted. Use \"method: replications\".";
        }

        if (Which(measurement => measurement.Persistence is { Converged: false, Hurst: null }) is { } unsettled)
            yield return $"The run of {unsettled} is too short for its persistence, so the interval is probably too narrow. Raise \"max_years\", or use \"method: replications\".";
        if (Which(measurement => !measurement.Reached && measurement.Persistence?.Hurst is null) is { } cut)
        {
            yield return $"The work limit came before {cut} reached the precision asked for, so the interval is wider. Raise \"max_years\", or ask for less"
                + (precision.IsRelative ? "; a mean near zero has no relative precision." : ".");
        }

        if (Which(measurement => measurement.IsDoubtful) is { } doubtful)
            yield return $"The {output.Name} of {doubtful} was constant or very skewed. If it depends on a rare shortage, the interval cannot be trusted.";
        if (
            asked == ReplicationExtension.One
            && Which(measurement => measurement.Extension == ReplicationExtension.All) is { } all
        )
            yield return $"No extension of one replication would have been enough for {all}, so all were extended.";

        string? Which(Func<Measurement, bool> test) =>
            plan.Alternatives.Where((_, i) => test(found[i])).Select(alternative => alternative.Name).ToArray()
                is [_, ..] names
                ? CommonSentences.Names(names)
                : null;
    }
}
