using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

/// <summary>
/// The <c>answer</c> of <c>select</c>. Maps are by alternative, and leave out those that failed a constraint.
/// </summary>
internal sealed record SelectAnswer
{
    /// <summary>Null if no alternative meets the constraints.</summary>
    public string? Best { get; init; }

    public required string Objective { get; init; }

    public required string Direction { get; init; }

    /// <summary>The procedure that decided.</summary>
    public required SelectionMethod Procedure { get; init; }

    /// <summary>As asked, or as estimated under a fixed budget.</summary>
    public required double Probability { get; init; }

    /// <summary>As asked, or the wider one that was reached within the work limit.</summary>
    public required double Indifference { get; init; }

    /// <summary>False if the work limit came first.</summary>
    public required bool Reached { get; init; }

    public required bool CommonRandomNumbers { get; init; }

    /// <summary>The procedure's constant.</summary>
    public double? H { get; init; }

    /// <summary>The length of the best alternative's first stage.</summary>
    public long? FirstStage { get; init; }

    public IReadOnlyDictionary<string, double>? FirstStageVariance { get; init; }

    public IReadOnlyDictionary<string, double>? WeightedMeans { get; init; }

    /// <summary>How many alternatives were left after the first stage, where some could be dropped.</summary>
    public int? Survivors { get; init; }

    public IReadOnlyDictionary<string, Interval>? DistanceFromBest { get; init; }

    public GuaranteeKind? DistanceGuarantee { get; init; }

    /// <summary>By procedure, under <c>auto</c>.</summary>
    public IReadOnlyDictionary<string, double>? ExpectedReplications { get; init; }

    public double? ExpectedLoss { get; init; }

    public long? BatchYears { get; init; }

    /// <summary>The constraints' outputs, if there are any.</summary>
    public IReadOnlyList<string>? Constrained { get; init; }

    public IReadOnlyList<string>? Feasible { get; init; }
}
