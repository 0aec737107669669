using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.Inference;

/// <summary>
/// Judges whether a first stage can stand for its alternative. Every guarantee assumes nearly normal observations,
/// but rare shortages make costs skewed, and a short first stage may see none at all.
/// </summary>
internal static class FirstStageCheck
{
    /// <summary>Observations to take before calling a random model constant.</summary>
    public const int EnoughToCallConstant = 1000;

    /// <summary>A first stage is never lengthened past this.</summary>
    public const int Longest = 200_000;

    private const double FalseAlarms = 0.01;

    /// <summary>Cochran's rule: the observations that a mean needs to be nearly normal.</summary>
    public static double Needed(Moments sample) =>
        sample.IsConstant ? EnoughToCallConstant : 25 * sample.Skewness * sample.Skewness;

    public static bool IsTooShort(Moments sample) => sample.Count < Needed(sample);

    /// <summary>
    /// Whether the first stage was too short beyond reasonable doubt, in the light of all that was observed.
    /// </summary>
    /// <param name="judged">How many samples are judged together.</param>
    public static bool WasTooShort(Moments firstStage, Moments all, int judged)
    {
        if (firstStage.IsConstant)
            return firstStage.Count < EnoughToCallConstant || !all.IsConstant;

        double n = all.Count,
            error = Math.Sqrt(6 * (n - 2) / ((n + 1) * (n + 3)));
        return firstStage.Count < Needed(all)
            && Math.Abs(all.Skewness) > error * Distributions.StudentQuantile(FalseAlarms / (2 * judged), 3 * n);
    }
}
