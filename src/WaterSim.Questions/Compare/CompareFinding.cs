using WaterSim.Core.Input;
using WaterSim.Experiments.Comparison;
using WaterSim.Experiments.Inference;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

/// <summary>Puts a finished comparison into words.</summary>
/// <param name="yearsPerUnit">The years in one unit of the procedure's lengths: one, or those of a replication.</param>
internal sealed class CompareFinding(
    Plan plan,
    Objective objective,
    CompareOptions options,
    ComparisonResult result,
    long yearsPerUnit
)
{
    // Of each end of a 95% interval.
    private const double Tail = 0.025;

    private ComparisonDesign Design => result.Design;

    private bool ByReplications => result.Problem.ByReplications;

    private string Difference => objective.Amount(options.Difference);

    private string Reliability => Figures.Percent(Design.Reliability);

    public Finding Write()
    {
        var sampling = result.Problem.Sampling;
        return new Finding
        {
            Summary = Summary(),
            Alternatives = [ResultOf(0), ResultOf(1)],
            Traces = TracedReplication.Of(plan, [result.Winner, result.Loser], sampling.Key, sampling.Common),
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings()],
        };
    }

    private string NameOf(int alternative) => plan.Alternatives[alternative].Name;

    private long[] InYears(long[] lengths) => [.. lengths.Select(length => length * yearsPerUnit)];

    private double HalfWidth(double variance) =>
        Distributions.StudentQuantile(Tail, Design.DegreesOfFreedom) * Math.Sqrt(variance);

    // One run has no spread of its own, so the objective's interval comes from the pilot's variance.
    private AlternativeResult ResultOf(int alternative)
    {
        var outputs = result.Outputs[alternative];
        var measured = plan.ResultOf(plan.Alternatives[alternative], outputs, fromLongRun: !ByReplications);
        return measured.WithHalfWidth(objective.Name, HalfWidth(Design.MeanVariances[alternative]));
    }

    private string Summary()
    {
        string loser = NameOf(result.Loser);
        string verdict =
            result.Lead > 0 ? $"beats \"{loser}\" by {objective.Amount(result.Lead)}" : $"ties with \"{loser}\"";

        string unit = ByReplications ? "replication" : "year";
        long first = Design.Years[0];
        long second = Design.Years[1];
        string lengths = first == second ? $"{Figures.Count(first, unit)} each" : $"{first:N0} and {second:N0} {unit}s";
        return $"\"{NameOf(result.Winner)}\" {verdict} in mean {objective.Name}. "
            + $"Runs of {lengths} rank a true difference of {Difference} correctly with {Reliability} probability.";
    }

    private CompareAnswer Answer() =>
        new(
            Best: NameOf(result.Winner),
            Years: plan.ByAlternative(InYears(Design.Years)),
            objective.Name,
            objective.Direction,
            options.Probability,
            options.Difference,
            Design.Reliability,
            Design.Reached,
            Lead: new Estimate(result.Lead, HalfWidth(Design.DifferenceVariance)),
            options.CommonRandomNumbers,
            Design.Correlation,
            Design.CrossCorrelation,
            PilotYears: (int)(result.Problem.PilotYears * yearsPerUnit),
            Pilot: plan.ByAlternative(Design.Pilots),
            Curve: [.. Design.Curve.Select(point => point with { Years = InYears(point.Years) })]
        )
        {
            YearsPerReplication = ByReplications ? yearsPerUnit : null,
        };

    private Guarantee StateGuarantee()
    {
        bool involvesLongMemory = Design.HasLongMemory || Design.Correlation == Correlation.LongMemory;
        string statement =
            $"If the true means differ by {Difference} or more, "
            + $"the better alternative is named with probability {Reliability} or more.";
        string pilotIsRight = ByReplications
            ? "The pilot shows the variance of a replication."
            : "After the warm-up the years are stationary, and the pilot shows their variance and correlation.";
        var kind = involvesLongMemory ? GuaranteeKind.Heuristic : GuaranteeKind.Asymptotic;
        return new Guarantee(kind, statement, [Guarantee.ModelIsRight, pilotIsRight]);
    }

    private IEnumerable<string> Warnings()
    {
        if (!Design.Reached)
        {
            yield return $"The work limit of {Figures.Count(options.MaxYears, "year")} came first, "
                + $"so the reliability is {Reliability}, not {Figures.Percent(options.Probability)}. "
                + "Raise \"max_years\" or \"difference\".";
        }

        if (Design.HasLongMemory && Design.Correlation == Correlation.LongMemory)
        {
            yield return $"The {objective.Name} has long memory, "
                + "and the years needed depend steeply on a Hurst coefficient that the pilot gives only roughly. "
                + "Raise \"pilot_years\" to be surer.";
        }
        else if (Design.HasLongMemory)
        {
            yield return $"The {objective.Name} looks to have long memory, so these runs are probably too short. "
                + "Use \"correlation: long-memory\".";
        }

        string[] constant = [.. Enumerable.Range(0, 2).Where(i => Design.Pilots[i].Variance == 0).Select(NameOf)];
        if (constant.Length > 0)
        {
            yield return $"The {objective.Name} of {CommonSentences.Names(constant)} never varied in the pilot. "
                + "A rare shortage may have been missed. Raise \"pilot_years\".";
        }

        if (Design.IsLengthened)
        {
            yield return $"The {objective.Name} is skewed, as rare shortages make it, "
                + "so the runs were made longer than its variance alone calls for.";
        }
    }
}
