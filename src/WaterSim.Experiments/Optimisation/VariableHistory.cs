using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Optimisation;

/// <summary>What a search has learnt of one variable.</summary>
internal struct VariableHistory
{
    /// <summary>Where the variable was when the epoch began.</summary>
    public double Origin;

    /// <summary>The sum of the epoch's slopes.</summary>
    public double Slopes;

    /// <summary>Whether the variable has made any difference in this epoch.</summary>
    public bool Felt;

    /// <summary>The mean square of recent epochs' slopes, which sets the gain.</summary>
    public double Square;

    /// <summary>The epochs since it last made one.</summary>
    public int Quiet;

    /// <summary>1 or -1: the way to walk across a plateau.</summary>
    public int Heading;

    /// <summary>A slow average of the values at which it has made a difference.</summary>
    public double Home;

    /// <summary>The sum of the final window's moves, epoch by epoch, and of their squares.</summary>
    public double Drift,
        DriftSquares;

    [JsonIgnore]
    public readonly bool IsDrifting => Math.Abs(Drift) > Math.Max(0.02, 2.5 * Math.Sqrt(DriftSquares));
}
