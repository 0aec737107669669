using Orleans.Concurrency;

namespace WaterSim.Cluster.Workers;

/// <summary>Runs batches of replications, and slices of jobs.</summary>
[Reentrant, SiloPlacement, GrainType("replication-stream")]
internal sealed class ReplicationStreamGrain(WorkRequestRunner runner, TimeProvider time)
    : WorkRequestGrain(runner, time),
        IReplicationStreamGrain;
