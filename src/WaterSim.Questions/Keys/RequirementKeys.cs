using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Selection;

namespace WaterSim.Questions.Keys;

/// <summary>Reads the keys that the questions with a guarantee share.</summary>
internal static class RequirementKeys
{
    public const double MaxProbability = 0.999999;
    public const int DefaultFirstStage = 30,
        MaxFirstStage = 1_000_000;

    private const long MaxReplications = 1_000_000_000_000;

    /// <summary>Reads a probability of picking the best, which must beat a guess.</summary>
    public static double Probability(Section question, int alternatives)
    {
        double probability = question["probability"]?.Number(above: 0, below: 1) ?? 0.95;
        if (probability > MaxProbability)
            question["probability"]!.Error(
                $"A probability of {probability} is past the limit of {MaxProbability}.",
                "Ask for less."
            );
        if (alternatives > 1 && probability <= 1.0 / alternatives)
        {
            question["probability"]!.Error(
                $"A probability of {probability} is no better than a guess among {alternatives:N0} alternatives.",
                $"Ask for more than 1/{alternatives}, such as 0.95."
            );
        }

        return probability;
    }

    public static int FirstStage(Section question) =>
        (int)(question["first_stage"]?.Integer(2, MaxFirstStage) ?? DefaultFirstStage);

    /// <summary>Reads a work limit, which must leave room for the first stage.</summary>
    public static long Limit(Field? field, double firstStages)
    {
        long limit = field?.Integer(1, MaxReplications)
            ?? Math.Max(SelectionRequirement.DefaultLimit, (long)firstStages);
        if (limit < firstStages)
        {
            field!.Error(
                $"{Figures.Count(limit, "replication")} cannot cover the first stage, which takes {firstStages:N0}.",
                $"Allow at least {firstStages:N0}, or lower \"first_stage\"."
            );
        }

        return limit;
    }
}
