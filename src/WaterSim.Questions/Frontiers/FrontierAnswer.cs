using WaterSim.Studies.Results;

namespace WaterSim.Questions.Frontiers;

/// <summary>The <c>answer</c> of <c>frontier</c>.</summary>
/// <param name="Points">The safest first.</param>
/// <param name="Dominated">Levels left out because another rule was both cheaper and safer.</param>
/// <param name="Steps">Of each search.</param>
internal sealed record FrontierAnswer(
    IReadOnlyList<FrontierPoint> Points,
    string Cost,
    string Risk,
    int Dominated,
    long Steps
);

/// <summary>One rule on the frontier.</summary>
/// <param name="TargetRisk">Null for the cheapest or the safest rule.</param>
internal sealed record FrontierPoint(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    Estimate Cost,
    Estimate Risk,
    double? TargetRisk,
    bool Settled
);
