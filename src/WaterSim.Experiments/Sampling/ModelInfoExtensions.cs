using WaterSim.Core.Models;

namespace WaterSim.Experiments.Sampling;

/// <summary>The lengths of a model's runs, in the units that procedures plan in.</summary>
internal static class ModelInfoExtensions
{
    /// <summary>Whether one long run can measure an output. If not, it takes whole replications.</summary>
    public static bool HasLongRun(this ModelInfo model, int output) =>
        model.CanRunOn && model.IsRandom && !model.Outputs[output].IsPathwise;

    /// <summary>The steps of one replication, its warm-up included.</summary>
    public static double StepsEach(this ModelInfo model) => model.WarmupSteps + model.Steps;

    /// <summary>The observed years of one replication, as a whole number.</summary>
    public static long YearsEach(this ModelInfo model) => Math.Max(1, (long)Math.Round(model.Years));

    /// <summary>The years of the warm-up, as a whole number.</summary>
    public static long WarmupYears(this ModelInfo model) => (long)Math.Round(model.WarmupSteps / model.StepsPerYear);
}
