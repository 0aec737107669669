using WaterSim.Core.Input;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Questions.Findings;

/// <summary>Warns of first stages that were constant, or too skewed for their length.</summary>
internal static class FirstStageWarnings
{
    /// <param name="output">The name of the output that was observed.</param>
    /// <param name="fix">A sentence that says what to change.</param>
    public static IEnumerable<string> For(string output, IReadOnlyList<FirstStageSample> samples, string fix)
    {
        var tooShort = samples.Where(WasTooShort).ToList();

        var constant = tooShort.FindAll(sample => sample.FirstStage.IsConstant);
        if (constant.Count > 0)
            yield return $"{NoVariation(output, constant)} {fix}";

        var skewed = tooShort.FindAll(sample => !sample.FirstStage.IsConstant);
        if (skewed.Count > 0)
            yield return $"{TooSkewed(output, skewed)} {fix}";

        bool WasTooShort(FirstStageSample sample) =>
            FirstStageCheck.WasTooShort(sample.FirstStage, sample.All, samples.Count);
    }

    private static string NoVariation(string output, List<FirstStageSample> samples) =>
        $"The first stage saw no variation in the {output} of {Names(samples)} "
        + $"(zero variance in {Figures.Count(samples[0].FirstStage.Count, "observation")}). "
        + "A rare shortage may have been missed, and then the promised probability does not hold.";

    private static string TooSkewed(string output, List<FirstStageSample> samples)
    {
        var worst = samples.MaxBy(sample => FirstStageCheck.RequiredCount(sample.All));
        return $"The {output} of {Names(samples)} is skewed ({worst.All.Skewness:0.0}), as rare shortages make it. "
            + $"The first stage had {worst.FirstStage.Count:N0} observations "
            + $"and Cochran's rule asks for {FirstStageCheck.RequiredCount(worst.All):N0}, "
            + "so the true probability may be below the promised one.";
    }

    private static string Names(List<FirstStageSample> samples) =>
        CommonSentences.Names(samples.Select(sample => sample.Alternative));
}

/// <summary>One alternative's output over its first stage, and over all its observations.</summary>
internal readonly record struct FirstStageSample(string Alternative, Moments FirstStage, Moments All);
