using System.Text.Json.Serialization;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Frontiers;

/// <summary>What a <see cref="Frontier"/> is asked.</summary>
/// <param name="Settings">Of each search. Its goals are the cost and then the risk.</param>
/// <param name="Points">How many rules are wanted.</param>
/// <param name="Range">Of their risks; null to span the frontier.</param>
internal sealed record FrontierProblem(
    SqgSettings Settings,
    ulong Key,
    ValidationSample Validation,
    int Points,
    Interval? Range
)
{
    /// <summary>The key of the random numbers that measure every rule.</summary>
    [JsonIgnore]
    public ulong ValidationKey => Seeds.Derive(Key, "validation");

    /// <summary>The replications that measure a finished search's end.</summary>
    public Replications Validate(SqgSearch search) =>
        Replications.OnCommonNumbers(search.EndParameters, ValidationKey, Validation.Replications);

    /// <summary>Takes the outcome of <see cref="Validate"/>.</summary>
    public FrontierRule RuleOf(SqgSearch search, Sample sample) =>
        new(
            search.EndParameters,
            sample.Outputs,
            Cost: sample.Outputs[Settings.Goals[RiskTarget.CostGoal].Output].Mean,
            Risk: sample.Outputs[Settings.Goals[RiskTarget.RiskGoal].Output].Mean,
            Target: search.State.Target?.Level,
            Settled: search.State.DriftingVariables().Length == 0
        );
}

/// <summary>A search's end, measured on fresh random numbers.</summary>
/// <param name="Target">The risk that it aimed for; null for the cheapest or the safest rule.</param>
internal sealed record FrontierRule(
    double[] Parameters,
    Moments[] Outputs,
    double Cost,
    double Risk,
    double? Target,
    bool Settled
);
