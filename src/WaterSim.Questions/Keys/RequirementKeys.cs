using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Selection;

namespace WaterSim.Questions.Keys;

/// <summary>Reads the keys that the questions with a guarantee share.</summary>
internal static class RequirementKeys
{
    public const double DefaultProbability = 0.95;
    public const double MaxProbability = 0.999999;
    public const int DefaultFirstStage = 30;
    public const int MaxFirstStage = 1_000_000;
    public const long MaxReplications = 1_000_000_000_000;

    public static KeySchema WorkLimit { get; } =
        new("max_replications", Schema.Integer, "The work limit for all alternatives together; 10 billion by default.");

    /// <summary>Reads a probability of picking the best, which must beat a guess.</summary>
    public static double ReadProbability(Section question, int alternatives)
    {
        var field = question["probability"];
        if (field?.Number(above: 0, below: 1) is not { } probability)
            return DefaultProbability;

        if (probability > MaxProbability)
            field.Error($"A probability of {probability} is past the limit of {MaxProbability}.", "Ask for less.");
        if (alternatives > 1 && probability <= 1.0 / alternatives)
        {
            field.Error(
                $"A probability of {probability} is no better than a guess among {alternatives:N0} alternatives.",
                $"Ask for more than 1/{alternatives}, such as 0.95."
            );
        }

        return probability;
    }

    public static int ReadFirstStage(Section question) =>
        (int)(question["first_stage"]?.Integer(2, MaxFirstStage) ?? DefaultFirstStage);

    /// <summary>Reads a work limit, which must leave room for the first stage.</summary>
    /// <param name="firstStageTotal">The replications of all alternatives' first stages together.</param>
    public static long ReadWorkLimit(Field? field, double firstStageTotal)
    {
        if (field?.Integer(1, MaxReplications) is not { } limit)
            return Math.Max(SelectionRequirement.DefaultMaxObservations, (long)firstStageTotal);

        if (limit < firstStageTotal)
        {
            field.Error(
                $"{Figures.Count(limit, "replication")} cannot cover the first stage, "
                    + $"which takes {firstStageTotal:N0}.",
                $"Allow at least {firstStageTotal:N0}, or lower \"first_stage\"."
            );
        }

        return limit;
    }
}
