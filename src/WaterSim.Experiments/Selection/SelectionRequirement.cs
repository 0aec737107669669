using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Selection;

/// <summary>What a selection must guarantee, and the work that it may take.</summary>
/// <param name="Probability">P*: the least probability of a correct selection.</param>
/// <param name="Indifference">δ: the smallest lead that must be detected with that probability.</param>
/// <param name="FirstStage">n₀: the observations of each alternative that measure its variance.</param>
internal sealed record SelectionRequirement(double Probability, double Indifference, int FirstStage)
{
    public const long DefaultMaxObservations = 10_000_000_000;

    /// <summary>The work limit, for all alternatives together. A fixed budget spends exactly this many.</summary>
    public long MaxObservations { get; init; } = DefaultMaxObservations;

    /// <summary>Whether a two-stage procedure drops clearly inferior alternatives after the first stage.</summary>
    public bool Screening { get; init; }

    /// <summary>α: the chance of a wrong selection that is allowed.</summary>
    [JsonIgnore]
    public double Error => 1 - Probability;

    /// <summary>The probability for a step that shares the allowed error equally with another.</summary>
    [JsonIgnore]
    public double ProbabilityAtHalfTheError => (1 + Probability) / 2;
}
