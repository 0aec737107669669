using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>Words that several questions' findings share.</summary>
internal static class CommonSentences
{
    public const string YearsMatter =
        "The years simulated are the ones that matter. For the future, generate flows instead of replaying them.";

    public const string ReplicationsAreNormal =
        "An alternative's replications are independent, and their results are close to normal.";

    private const int MaxNames = 4;

    /// <summary>For a rule that was optimised on a model in which nothing is random.</summary>
    public static Guarantee FittedToOneSequence { get; } =
        new(
            GuaranteeKind.None,
            "Nothing in this model is random, so the answer is fitted to this one sequence of years, "
                + "and may do worse in others.",
            [YearsMatter]
        );

    public static GuaranteeKind ToGuaranteeKind(this Assurance assurance) =>
        assurance switch
        {
            Assurance.Exact => GuaranteeKind.Exact,
            Assurance.Asymptotic => GuaranteeKind.Asymptotic,
            Assurance.Heuristic => GuaranteeKind.Heuristic,
            _ => throw new ArgumentOutOfRangeException(nameof(assurance)),
        };

    /// <summary>Ends "it is the best, ..." with what the selection's proof gives.</summary>
    /// <param name="margin">The indifference, with its unit.</param>
    public static string Proviso(Decision decision, string margin) =>
        decision.NeedsClearBest ? $"if the best leads by {margin} or more" : $"or within {margin} of the best";

    /// <summary>The first few names in quotes, and how many more there are.</summary>
    public static string Names(IEnumerable<string> names)
    {
        string[] quoted = [.. names.Select(name => $"\"{name}\"")];
        if (quoted.Length <= MaxNames)
            return List(quoted);

        string[] named = quoted[..(MaxNames - 1)];
        return List([.. named, $"{quoted.Length - named.Length:N0} more"]);
    }

    /// <summary>"a, b and c".</summary>
    public static string List(string[] items) =>
        items.Length < 2 ? string.Concat(items) : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
