using Orleans.Concurrency;

namespace WaterSim.Cluster.Workers;

[Reentrant, SiloPlacement, GrainType("replication-stream")]
internal sealed class ReplicationStreamGrain(WorkRequestRunner runner)
    : WorkRequestGrain(runner),
        IReplicationStreamGrain;
