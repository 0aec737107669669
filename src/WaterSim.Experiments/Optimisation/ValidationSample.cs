using WaterSim.Core.Models;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>The size of the fresh sample that measures the end point of a search.</summary>
/// <param name="Replications">Of each point that is reported.</param>
/// <param name="StepsEach">Model steps in a replication.</param>
/// <param name="IsRandom">False for a model whose replications are all the same.</param>
internal sealed record ValidationSample(long Replications, double StepsEach, bool IsRandom)
{
    private const int MinDefaultReplications = 100;

    /// <param name="stated">The study's own number of replications, if it has one.</param>
    /// <param name="defaultSteps">Otherwise, the model steps that a point is worth.</param>
    /// <param name="maxDefault">The most replications that those steps may buy.</param>
    public static ValidationSample For(ModelInfo model, long? stated, double defaultSteps, long maxDefault)
    {
        double stepsEach = model.StepsEach();
        long replications = stated ?? (long)Math.Clamp(defaultSteps / stepsEach, MinDefaultReplications, maxDefault);
        return new ValidationSample(model.IsRandom ? replications : 1, stepsEach, model.IsRandom);
    }
}
