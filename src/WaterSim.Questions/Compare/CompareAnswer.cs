using WaterSim.Experiments.Comparison;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

/// <summary>The <c>answer</c> of <c>compare</c>.</summary>
/// <param name="Reliability">
/// The probability that runs of these lengths rank correctly two alternatives that differ by
/// <paramref name="Difference"/>.
/// </param>
/// <param name="Lead">How much better <paramref name="Best"/> was.</param>
internal sealed record CompareAnswer(
    string Best,
    IReadOnlyDictionary<string, long> Years,
    string Objective,
    string Direction,
    double Probability,
    double Difference,
    double Reliability,
    bool Reached,
    Estimate Lead,
    bool CommonRandomNumbers,
    Correlation Correlation,
    double? CrossCorrelation,
    int PilotYears,
    IReadOnlyDictionary<string, PilotStatistics> Pilot,
    IReadOnlyList<ReliabilityPoint> Curve
)
{
    /// <summary>
    /// Where runs are rows of whole replications, the years in one; the pilot's variances are then of replications.
    /// </summary>
    public long? YearsPerReplication { get; init; }
}
