using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Experiments.Tradeoffs;
using WaterSim.Questions.Findings;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>Puts a finished trade-off into words.</summary>
/// <param name="weights">By set, then objective.</param>
internal sealed class TradeoffFinding(
    Plan plan,
    TradeoffObjective[] objectives,
    double[][] weights,
    SelectionRequirement requirement,
    TradeoffResult result
)
{
    // A few thousand draws that all agree do not make a certainty.
    private const double MaxStatedProbability = 0.999;

    private TradeoffSamples Samples => result.Samples;

    private ulong Key => Samples.Sampler.Design.Key;

    private bool IsRandom => plan.Model.Info.IsRandom;

    private bool Reached => result.Indifference == requirement.Indifference;

    /// <summary>The probability of a noninferior set, as a percentage.</summary>
    public static string ChanceOfSet(double probability) =>
        probability > MaxStatedProbability ? "over 99.9%" : Figures.Percent(probability);

    public Finding Write()
    {
        double[][] scores = Samples.Scores();
        int[] noninferior = [.. NoninferiorSet.Of(scores).OrderByDescending(alternative => scores[alternative][0])];
        int[] winners = Samples.Winners();
        var answer = Answer(scores, noninferior, winners);

        var ranking = winners.Concat(noninferior).Concat(Samples.Sampler.Points).Distinct();
        return new Finding
        {
            Summary = Summary(answer),
            Alternatives = plan.ResultsOf(Samples.Sampler.Outputs),
            Traces = TracedReplication.Of(plan, ranking, Key, common: false),
            Answer = answer,
            Guarantee = StateGuarantee(),
            Warnings = IsRandom ? Warnings(noninferior) : [],
        };
    }

    private string NameOf(int alternative) => plan.Alternatives[alternative].Name;

    private TradeoffAnswer Answer(double[][] scores, int[] noninferior, int[] winners)
    {
        double[][,] covariances = [.. Samples.Sampler.Points.Select(Samples.Covariance)];
        var (ofSet, ofAlternatives) = NoninferiorSet.Probability(scores, covariances, Seeds.Derive(Key, "draws"));
        return new TradeoffAnswer(
            Noninferior: [.. noninferior.Select(NameOf)],
            BestByWeights: [.. winners.Select(ChoiceOf)],
            NoninferiorProbability: ofSet,
            Membership: plan.ByAlternative(ofAlternatives),
            objectives,
            requirement.Probability,
            result.Indifference,
            Reached,
            result.H
        );
    }

    private WeightedChoice ChoiceOf(int winner, int set)
    {
        var byOutput = objectives.Select(objective => objective.Output).Zip(weights[set]).ToDictionary();
        return new WeightedChoice(byOutput, NameOf(winner), Samples.WeightedSum(winner, set), requirement.Probability);
    }

    private string Summary(TradeoffAnswer answer)
    {
        string[] winners = [.. answer.BestByWeights.Select(choice => choice.Best).Distinct()];
        string whichWeights = weights.Length == 1 ? "these weights" : "every set of weights";
        string verdict =
            winners.Length == 1
                ? $"\"{winners[0]}\" is the best under {whichWeights}."
                : $"The best depends on the weights: {CommonSentences.Names(winners)} each win under some.";

        double probability = answer.NoninferiorProbability;
        string chance = IsRandom ? ChanceOfSet(probability) : Figures.Percent(probability);
        return $"{verdict} The noninferior set is {CommonSentences.Names(answer.Noninferior)}, "
            + $"and is right with an estimated probability of {chance}.";
    }

    private Guarantee StateGuarantee()
    {
        if (!IsRandom)
        {
            return new Guarantee(
                GuaranteeKind.None,
                "Nothing in this model is random, so the ranking is certain for these years, "
                    + "and says nothing of others.",
                []
            );
        }

        string statement =
            "For each set of weights, the chosen alternative's true weighted sum "
            + $"is within {Figures.Number(result.Indifference)} of the highest "
            + $"with probability at least {Figures.Percent(requirement.Probability)}.";
        string[] assumptions =
        [
            Guarantee.ModelIsRight,
            CommonSentences.ReplicationsAreNormal,
            "The probability of the noninferior set is a heuristic estimate, and no part of this guarantee.",
        ];
        return new Guarantee(Reached ? GuaranteeKind.Exact : GuaranteeKind.Asymptotic, statement, assumptions);
    }

    private List<string> Warnings(int[] noninferior)
    {
        List<string> warnings = [];
        if (!Reached)
        {
            warnings.Add(
                $"The work limit of {Figures.Count(requirement.MaxObservations, "replication")} came first, "
                    + "so each choice is known only to within "
                    + $"{Figures.Number(result.Indifference)}, not {Figures.Number(requirement.Indifference)}. "
                    + "Raise \"max_replications\", or accept that indifference."
            );
        }

        for (int objective = 0; objective < objectives.Length; objective++)
            warnings.AddRange(OfFirstStages(objective, noninferior));
        return warnings;
    }

    private IEnumerable<string> OfFirstStages(int objective, int[] alternatives)
    {
        const string Fix = "Raise \"first_stage\", or the model's \"years\".";
        var inDoubt = alternatives.Select(SampleOf).Where(sample => !IsTrulyConstant(sample.All));
        return FirstStageWarnings.For(objectives[objective].Output, [.. inDoubt], Fix);

        FirstStageSample SampleOf(int alternative) =>
            new(NameOf(alternative), Samples.FirstStage(alternative, objective), Samples.All(alternative, objective));

        // As a fixed capital cost is, once there are enough replications to tell.
        static bool IsTrulyConstant(Moments all) =>
            all.IsConstant && all.Count >= FirstStageCheck.MinCountToCallConstant;
    }
}
