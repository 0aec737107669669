using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;

namespace WaterSim.Questions.Frontiers;

/// <summary>The values of <c>frontier</c>'s optional keys.</summary>
/// <param name="Range">Of the risk; null to span the frontier.</param>
/// <param name="Validation">The replications that measure each rule; null to suit the model.</param>
internal sealed record FrontierOptions(SqgOptions Search, int Points, Interval? Range, long? Validation);
