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
/// <param name="LastSampling">
/// The random numbers of the last stage that ran, from which replications are traced.
/// </param>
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
    public bool Reached => (Feasibility?.Reached ?? true) && (Choice?.Decision.Reached ?? true);

    /// <summary>
    /// The selector's own assurance, weakened by whatever the stages before it did that no proof covers.
    /// </summary>
    public Assurance Overall(Assurance ofSelector)
    {
        if (Feasibility is { Reached: false } || Problem.BatchesStayCorrelated)
            return Assurance.Heuristic;

        bool isOutsideProof = Problem.Sampling.IsBatched || HasLengthenedFirstStage();
        return ofSelector == Assurance.Exact && isOutsideProof ? Assurance.Asymptotic : ofSelector;
    }

    // In the check of the constraints.
    private bool HasLengthenedFirstStage()
    {
        var firstStages = Feasibility?.FirstStage.SelectMany(byConstraint => byConstraint) ?? [];
        return firstStages.Any(firstStage => firstStage.Count > Problem.Requirement.FirstStage);
    }
}
