using WaterSim.Core.Models;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>How the end points of searches are checked.</summary>
/// <param name="Replications">Of each point that is reported.</param>
/// <param name="StepsEach">Model steps in a replication.</param>
internal sealed record ValidationSample(long Replications, double StepsEach, bool IsRandom)
{
    /// <param name="steps">
    /// The model steps that a point is worth, where the study states no number of replications.
    /// </param>
    public static ValidationSample For(ModelInfo model, long? replications, double steps, long most)
    {
        const int Least = 100;
        double each = model.StepsEach();
        return new(
            model.IsRandom ? replications ?? (long)Math.Clamp(steps / each, Least, most) : 1,
            each,
            model.IsRandom
        );
    }
}
