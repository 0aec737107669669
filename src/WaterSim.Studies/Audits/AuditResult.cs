namespace WaterSim.Studies.Audits;

/// <summary>How often a question was right, over many repeats.</summary>
/// <param name="Criterion">Completes "a run is right if it ...".</param>
/// <param name="AchievedLow">With <paramref name="AchievedHigh"/>, Wilson's 95% interval.</param>
/// <param name="Consistent">
/// False if the whole interval lies below the promised probability; null if there is none.
/// </param>
/// <param name="MeanReplications">Of all alternatives together. Long runs count by their steps.</param>
/// <param name="TruthReplications">
/// Of each point in the reference run; null where the true means are known.
/// </param>
/// <param name="Means">The question's other figures, averaged.</param>
internal sealed record AuditResult(
    string Question,
    string Criterion,
    long Repeats,
    double? Promised,
    double Achieved,
    double AchievedLow,
    double AchievedHigh,
    bool? Consistent,
    double MeanReplications,
    double MeanSteps,
    long? TruthReplications,
    IReadOnlyDictionary<string, double> Means
);
