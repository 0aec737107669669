namespace WaterSim.Cluster.Workers;

/// <summary>One of a silo's streams of batches. Everything that it holds can be recomputed.</summary>
[Alias("replication-stream")]
internal interface IReplicationStreamGrain : IWorkRequestGrain;
