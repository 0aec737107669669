namespace WaterSim.Core.Models;

/// <summary>What a procedure may know about a model.</summary>
public sealed record ModelInfo
{
    /// <summary>What an observation holds, in order.</summary>
    public required IReadOnlyList<Output> Outputs { get; init; }

    /// <summary>Observed steps in one replication.</summary>
    public required long Steps { get; init; }

    /// <summary>Steps simulated and discarded before those.</summary>
    public long WarmupSteps { get; init; }

    /// <summary>Steps in an average year: 1, 12, 52 or 365.2425.</summary>
    public double StepsPerYear { get; init; } = 1;

    /// <summary>False when every replication is the same, as when a record is replayed.</summary>
    public bool IsRandom { get; init; } = true;

    /// <summary>
    /// False when a run means nothing past the end of a replication: a record ends, demand grows, or only whole
    /// replications can be run.
    /// </summary>
    public bool CanRunOn { get; init; } = true;

    /// <summary>Observed years in one replication.</summary>
    public double Years => Steps / StepsPerYear;

    /// <summary>How many replications the model runs side by side.</summary>
    internal int Lanes { get; init; } = 1;
}
