using System.Text.Json.Serialization;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>What a <see cref="WorkRequest"/> produced.</summary>
[Immutable]
internal sealed record WorkResult
{
    /// <summary>For a <see cref="WorkRequest.Job"/>.</summary>
    public JobProgress? Progress { get; init; }

    /// <summary>One for each of <see cref="WorkRequest.Whole"/>.</summary>
    public Sample[] Samples { get; init; } = [];

    /// <summary>A row of outputs for each replication of a <see cref="WorkRequest.Part"/>.</summary>
    [JsonConverter(typeof(PackedDoubles))]
    public double[] Observations { get; init; } = [];

    /// <summary>Time on a compute thread.</summary>
    public double Seconds { get; init; }

    public Failure? Failure { get; init; }
}
