using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Estimation;

/// <summary>Puts finished estimates into words.</summary>
/// <param name="statedExtension">How the study asked for replications to be extended, if it did.</param>
internal sealed class EstimateFinding(
    Plan plan,
    Objective output,
    ReplicationExtension? statedExtension,
    EstimationExperiment experiment
)
{
    // A result's intervals all have this confidence, whatever the answer's have.
    private const double UsualConfidence = 0.95;

    private readonly Measurement[] measurements = experiment.Measurements();

    private Precision Precision => experiment.Precision;

    private string Confidence => Figures.Percent(Precision.Confidence);

    public Finding Write() =>
        new()
        {
            Summary = Summary(),
            Alternatives = [.. plan.Alternatives.Zip(measurements, ResultOf)],
            Traces = TracedReplication.Of(plan, plan.InStudyOrder(), experiment.Key, common: false),
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings()],
        };

    private static bool IsFromLongRuns(Measurement measurement) => measurement.Extension != ReplicationExtension.None;

    private static double? Hurst(Measurement measurement) => measurement.SingleRun?.Persistence.Hurst;

    private static bool HasLongMemory(Measurement measurement) => Hurst(measurement) is not null;

    private static bool IsUnsettled(Measurement measurement) =>
        measurement.SingleRun is { Persistence.Converged: false };

    private double Mean(Measurement measurement) => measurement.Outputs[output.Goal.Output].Mean;

    private string Summary()
    {
        string years = Figures.Count(measurements.Sum(measurement => measurement.Years), "year");
        if (measurements is [var only])
        {
            return $"The mean {output.Name} is {Figures.Number(Mean(only))} ± {output.Amount(only.HalfWidth)}, "
                + $"with {Confidence} confidence, from {years}.";
        }

        double widest = measurements.Max(measurement => measurement.HalfWidth);
        return $"The mean {output.Name} of each of {measurements.Length:N0} alternatives "
            + $"is known to within {output.Amount(widest)}, with {Confidence} confidence, from {years} in all.";
    }

    private AlternativeResult ResultOf(Alternative alternative, Measurement measurement)
    {
        var result = plan.ResultOf(alternative, measurement.Outputs, IsFromLongRuns(measurement));
        double df = measurement.SingleRun?.Persistence.DegreesOfFreedom ?? (measurement.Outputs[0].Count - 1);
        if (df < 1)
            return result;

        double usualQuantile = Distributions.TwoSidedQuantile(UsualConfidence, df);
        double askedQuantile = Distributions.TwoSidedQuantile(Precision.Confidence, df);
        return result.WithHalfWidth(output.Name, measurement.HalfWidth * (usualQuantile / askedQuantile));
    }

    private EstimateAnswer Answer() =>
        new(
            output.Name,
            Method: measurements[0].SingleRun is null ? LongRunKeys.ByReplications : LongRunKeys.BySingleRun,
            Precision.Confidence,
            Reached: measurements.All(measurement => measurement.Reached),
            Years: plan.ByAlternative(measurements.Select(measurement => measurement.Years)),
            Estimates: plan.ByAlternative(measurements.Select(EstimateOf))
        );

    private MeanEstimate EstimateOf(Measurement measurement)
    {
        var persistence = measurement.SingleRun?.Persistence;
        return new MeanEstimate(Mean(measurement), measurement.HalfWidth, measurement.M, measurement.Reached)
        {
            Extend = measurement.Extension,
            ExtraYearsAll = measurement.Costs?.OfAll,
            ExtraYearsOne = measurement.Costs?.OfOne,
            WarmupYears = measurement.SingleRun?.WarmupYears,
            Converged = persistence?.Converged,
            Hurst = persistence?.Hurst,
            Window = persistence?.Window,
            Windows = persistence?.Windows,
        };
    }

    private Guarantee StateGuarantee()
    {
        if (!plan.Model.Info.IsRandom)
        {
            return new Guarantee(
                GuaranteeKind.None,
                "Nothing in this model is random, so the mean is certain for these years, and says nothing of others.",
                []
            );
        }

        bool isInDoubt = measurements.Any(measurement => measurement.IsDoubtful || IsUnsettled(measurement));
        string assumption = IsFromLongRuns(measurements[0])
            ? "After the warm-up the years are stationary."
            : "The mean of the replications is close to normal.";
        return new Guarantee(
            isInDoubt ? GuaranteeKind.Heuristic : GuaranteeKind.Asymptotic,
            $"Each interval covers its true mean with probability {Confidence}.",
            [Guarantee.ModelIsRight, assumption]
        );
    }

    private IEnumerable<string> Warnings()
    {
        if (NamesWhere(HasLongMemory) is { } withLongMemory)
        {
            yield return $"The {output.Name} of {withLongMemory} has long memory "
                + $"(Hurst coefficient about {measurements.Max(Hurst):0.00}), "
                + "so the interval is too narrow and cannot be trusted. Use \"method: replications\".";
        }

        if (NamesWhere(measurement => IsUnsettled(measurement) && !HasLongMemory(measurement)) is { } unsettled)
        {
            yield return $"The run of {unsettled} is too short for its persistence, "
                + "so the interval is probably too narrow. Raise \"max_years\", or use \"method: replications\".";
        }

        if (NamesWhere(measurement => !measurement.Reached && !HasLongMemory(measurement)) is { } cutShort)
        {
            string ending = Precision.IsRelative ? "; a mean near zero has no relative precision." : ".";
            yield return $"The work limit came before {cutShort} reached the precision asked for, "
                + $"so the interval is wider. Raise \"max_years\", or ask for less{ending}";
        }

        if (NamesWhere(measurement => measurement.IsDoubtful) is { } doubtful)
        {
            yield return $"The {output.Name} of {doubtful} was constant or very skewed. "
                + "If it depends on a rare shortage, the interval cannot be trusted.";
        }

        string? allExtended = NamesWhere(measurement => measurement.Extension == ReplicationExtension.All);
        if (statedExtension == ReplicationExtension.One && allExtended is not null)
        {
            yield return $"No extension of one replication would have been enough for {allExtended}, "
                + "so all were extended.";
        }
    }

    // Null if there are none.
    private string? NamesWhere(Func<Measurement, bool> holds)
    {
        var alternatives = plan.Alternatives.Where((_, i) => holds(measurements[i])).ToList();
        return alternatives.Count > 0
            ? CommonSentences.Names(alternatives.Select(alternative => alternative.Name))
            : null;
    }
}
