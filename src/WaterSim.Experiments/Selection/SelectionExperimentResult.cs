using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>What a whole selection found.</summary>
/// <param name="Problem">As it was asked, with any length of batch that a pilot chose.</param>
/// <param name="Feasibility">The finished check of the constraints; null if there are none.</param>
/// <param name="Choice">Among the feasible alternatives; null if there are none.</param>
/// <param name="Outputs">Every observation made, by alternative and then output.</param>
/// <param name="LastSampling">That of the choice, or else of the check.</param>
[Stored("selection-result")]
internal sealed record SelectionExperimentResult(
    SelectionProblem Problem,
    Feasibility? Feasibility,
    SelectorResult? Choice,
    Moments[][] Outputs,
    SamplingDesign LastSampling
) : FinalStage
{
    /// <summary>The alternatives that met every constraint.</summary>
    [JsonIgnore]
    public int[] Feasible => Choice?.Sampling.Alternatives ?? [];

    /// <summary>False if the work limit cut either part short.</summary>
    [JsonIgnore]
    public bool Reached => Feasibility is not { Reached: false } && Choice is not { Decision.Reached: false };

    /// <summary>
    /// What is left of the selector's own assurance, given how its observations and points came about.
    /// </summary>
    public Assurance Overall(Assurance ofSelector)
    {
        if (Feasibility is { Reached: false } || Problem.BatchesStayCorrelated)
            return Assurance.Heuristic;

        bool isOutsideProof = Problem.Sampling.IsBatched || CheckLengthenedAFirstStage();
        return ofSelector == Assurance.Exact && isOutsideProof ? Assurance.Asymptotic : ofSelector;
    }

    private bool CheckLengthenedAFirstStage()
    {
        var firstStages = Feasibility?.FirstStage.SelectMany(byConstraint => byConstraint) ?? [];
        return firstStages.Any(firstStage => firstStage.Count > Problem.Requirement.FirstStage);
    }
}
