using System.Text.Json.Serialization;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// One message's worth of work: a slice of a job, or a batch of replications. It may be done anywhere, and more than
/// once.
/// </summary>
[Immutable]
internal sealed record WorkRequest(string Study)
{
    /// <summary>Tells a second call about the same errand from a new errand.</summary>
    public Guid Ticket { get; init; } = Guid.NewGuid();

    public Job? Job { get; init; }

    /// <summary>Small requests, each whole, to come back as samples.</summary>
    public Replications[]? Whole { get; init; }

    /// <summary>A part of a large request, to come back as observations.</summary>
    public Replications? Part { get; init; }
}

/// <summary>What an errand produced.</summary>
[Immutable]
internal sealed record WorkResult
{
    public JobProgress? Progress { get; init; }

    public Sample[]? Samples { get; init; }

    [JsonConverter(typeof(PackedDoubles))]
    public double[]? Observations { get; init; }

    /// <summary>Time on a compute thread.</summary>
    public double Seconds { get; init; }

    public Failure? Failure { get; init; }
}
