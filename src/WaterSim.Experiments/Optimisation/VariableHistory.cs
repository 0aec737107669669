using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// What a search has learnt of one variable. Its fields are changed in place, millions of times.
/// </summary>
internal struct VariableHistory
{
    // A variable is drifting if its moves add up to this share of its range, and to so many standard errors.
    private const double MinDrift = 0.02;
    private const double DriftStandardErrors = 2.5;

    /// <summary>Its value when the epoch began.</summary>
    public double EpochStart;

    /// <summary>The sum of the epoch's slopes.</summary>
    public double SlopeSum;

    /// <summary>Whether perturbing it has changed any observation in this epoch.</summary>
    public bool HasEffect;

    /// <summary>
    /// The mean square of recent epochs' slopes, which sets its gain. Zero until it has had an effect.
    /// </summary>
    public double MeanSquareSlope;

    public int EpochsWithoutEffect;

    /// <summary>1 or -1: the way to walk across a plateau.</summary>
    public int WalkDirection;

    /// <summary>A slow average of the values at which it has had an effect.</summary>
    public double EffectiveValue;

    /// <summary>The sum of its moves in the final window, epoch by epoch.</summary>
    public double Drift;

    /// <summary>The sum of the squares of those moves.</summary>
    public double DriftSquares;

    /// <summary>Whether it moved through the final window further than chance explains.</summary>
    [JsonIgnore]
    public readonly bool IsDrifting =>
        Math.Abs(Drift) > Math.Max(MinDrift, DriftStandardErrors * Math.Sqrt(DriftSquares));

    public void BeginEpoch(double value)
    {
        EpochStart = value;
        SlopeSum = 0;
        HasEffect = false;
    }
}
