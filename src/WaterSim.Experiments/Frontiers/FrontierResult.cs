using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Frontiers;

/// <summary>Every rule that the searches for a frontier found.</summary>
/// <param name="Levels">One for each level of risk at whose rule the model was defined.</param>
/// <param name="Faults">Where searches or their rules met an undefined model.</param>
[Stored("frontier-result")]
internal sealed record FrontierResult(
    FrontierProblem Problem,
    FrontierEnds Ends,
    FrontierRule[] Levels,
    ModelFault[] Faults
) : FinalStage
{
    /// <summary>The rules that no other beats on both counts, the safest first.</summary>
    public FrontierRule[] EfficientRules()
    {
        List<FrontierRule> efficient = [];
        foreach (var rule in Contenders().OrderBy(rule => rule.Risk).ThenBy(rule => rule.Cost))
        {
            if (efficient.Count == 0 || rule.Cost < efficient[^1].Cost)
                efficient.Add(rule);
        }

        return [.. efficient];
    }

    // The ends compete only where they are in range, or nothing else is.
    private FrontierRule[] Contenders()
    {
        if (Levels.Length == 0)
            return [Ends.Cheapest, Ends.Safest];
        return Problem.Range is null ? [.. Levels, Ends.Cheapest] : Levels;
    }
}
