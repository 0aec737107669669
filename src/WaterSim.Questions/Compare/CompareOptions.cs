using WaterSim.Experiments.Comparison;

namespace WaterSim.Questions.Compare;

/// <summary>The values of <c>compare</c>'s keys, with defaults filled in.</summary>
internal sealed record CompareOptions(
    double Probability,
    double Difference,
    bool CommonRandomNumbers,
    Correlation Correlation,
    long PilotYears,
    long MaxYears
);
