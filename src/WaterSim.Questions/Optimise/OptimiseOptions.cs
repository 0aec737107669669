using WaterSim.Experiments.Optimisation;

namespace WaterSim.Questions.Optimise;

/// <summary>The values of <c>optimize</c>'s optional keys.</summary>
/// <param name="Indifference">Null to have a pilot set it.</param>
/// <param name="Validation">The replications that measure the answer; null to suit the model.</param>
internal sealed record OptimiseOptions(
    SqgOptions Search,
    int Starts,
    double Probability,
    double? Indifference,
    long? Validation
);
