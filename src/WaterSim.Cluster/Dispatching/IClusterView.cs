using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// What a <see cref="Dispatcher"/> sees of its cluster: the members, and the grains that work on them.
/// </summary>
internal interface IClusterView
{
    SiloAddress LocalSilo { get; }

    /// <summary>Every silo that the cluster knows of, now and after each change. Some may be dead.</summary>
    IAsyncEnumerable<IEnumerable<SiloAddress>> MembershipUpdates { get; }

    bool IsActive(SiloAddress silo);

    Task<WorkerInfo> DescribeAsync(SiloAddress silo);

    /// <param name="key">From <see cref="SiloPlacement.Key"/>.</param>
    IWorkRequestGrain ReplicationStream(string key);

    /// <param name="key">From <see cref="SiloPlacement.Key"/>.</param>
    IWorkRequestGrain PerturbationThread(string key);
}
