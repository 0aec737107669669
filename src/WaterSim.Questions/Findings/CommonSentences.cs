using WaterSim.Core.Input;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>Words that several questions share.</summary>
internal static class CommonSentences
{
    public const string YearsMatter =
        "The years simulated are the ones that matter. For the future, generate flows instead of replaying them.";

    public static Guarantee FittedToOneSequence { get; } =
        new(
            GuaranteeKind.None,
            "Nothing in this model is random, so the answer is fitted to this one sequence of years, and may do worse in others.",
            [YearsMatter]
        );

    public static GuaranteeKind Kind(this Assurance assurance) =>
        assurance switch
        {
            Assurance.Exact => GuaranteeKind.Exact,
            Assurance.Asymptotic => GuaranteeKind.Asymptotic,
            _ => GuaranteeKind.Heuristic,
        };

    /// <summary>The first few names in quotes, and how many more there are.</summary>
    public static string Names(IEnumerable<string> names)
    {
        const int Listed = 4;
        string[] all = [.. names.Select(name => $"\"{name}\"")];
        string[] shown = all.Length > Listed ? [.. all[..(Listed - 1)], $"{all.Length - Listed + 1:N0} more"] : all;
        return shown.Length < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    /// <summary>Warns of first stages that were constant, or too skewed for their length.</summary>
    /// <param name="samples">Each alternative's first stage, and all its observations.</param>
    public static IEnumerable<string> FirstStageWarnings(
        string output,
        IReadOnlyList<(string Name, Moments First, Moments All)> samples,
        string fix
    )
    {
        var doubtful = samples
            .Where(sample => FirstStageCheck.WasTooShort(sample.First, sample.All, samples.Count))
            .ToList();
        if (doubtful.FindAll(sample => sample.First.IsConstant) is [var first, ..] constant)
        {
            yield return $"The first stage saw no variation in the {output} of {Names(constant.Select(sample => sample.Name))} "
                + $"(zero variance in {Figures.Count(first.First.Count, "observation")}). A rare shortage may have been missed, "
                + $"and then the promised probability does not hold. {fix}";
        }

        if (doubtful.FindAll(sample => !sample.First.IsConstant) is [_, ..] skewed)
        {
            var worst = skewed.MaxBy(sample => FirstStageCheck.Needed(sample.All));
            yield return $"The {output} of {Names(skewed.Select(sample => sample.Name))} is skewed ({worst.All.Skewness:0.0}), as rare shortages make it. "
                + $"The first stage had {worst.First.Count:N0} observations and Cochran's rule asks for {FirstStageCheck.Needed(worst.All):N0}, "
                + $"so the true probability may be below the promised one. {fix}";
        }
    }
}
