using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// One message's worth of work. Exactly one of <see cref="Job"/>, <see cref="Whole"/> and <see cref="Part"/> is set. It
/// may be done anywhere, and more than once.
/// </summary>
[Immutable]
internal sealed record WorkRequest(string Study)
{
    /// <summary>Tells a second call about the same request from a new request.</summary>
    public Guid Id { get; init; } = Guid.NewGuid();

    /// <summary>A job to take one slice further.</summary>
    public Job? Job { get; init; }

    /// <summary>Small requests for replications, each whole, to come back as samples.</summary>
    public Replications[]? Whole { get; init; }

    /// <summary>A part of a large request for replications, to come back as observations.</summary>
    public Replications? Part { get; init; }
}
