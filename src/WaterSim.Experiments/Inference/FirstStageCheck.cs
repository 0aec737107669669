using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// Judges whether a first stage can stand for its alternative. Every guarantee assumes nearly normal observations,
/// but rare shortages make costs skewed, and a short first stage may see none at all.
/// </summary>
internal static class FirstStageCheck
{
    /// <summary>Observations to take before calling a random model constant.</summary>
    public const int MinCountToCallConstant = 1000;

    /// <summary>A first stage is never lengthened past this.</summary>
    public const int MaxCount = 200_000;

    private const double FalseAlarmRate = 0.01;

    /// <summary>The observations that a mean needs to be nearly normal, by Cochran's rule: 25 skewness².</summary>
    public static double RequiredCount(Moments sample) =>
        sample.IsConstant ? MinCountToCallConstant : 25 * sample.Skewness * sample.Skewness;

    public static bool IsTooShort(Moments sample) => sample.Count < RequiredCount(sample);

    /// <summary>
    /// Whether the first stage was too short beyond reasonable doubt, in the light of all that was observed.
    /// </summary>
    /// <param name="samplesJudged">How many samples share the chance of a false alarm.</param>
    public static bool WasTooShort(Moments firstStage, Moments all, int samplesJudged)
    {
        if (firstStage.IsConstant)
            return firstStage.Count < MinCountToCallConstant || !all.IsConstant;
        return firstStage.Count < RequiredCount(all) && IsClearlySkewed(all, samplesJudged);
    }

    // The skewness of a normal sample has this standard error, and about the tails of Student's t with 3n degrees of
    // freedom.
    private static bool IsClearlySkewed(Moments sample, int samplesJudged)
    {
        double n = sample.Count;
        double standardError = Math.Sqrt(6 * (n - 2) / ((n + 1) * (n + 3)));
        double quantile = Distributions.StudentQuantile(FalseAlarmRate / (2 * samplesJudged), 3 * n);
        return Math.Abs(sample.Skewness) > standardError * quantile;
    }
}
