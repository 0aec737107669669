using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Dispatching;

/// <summary>The cluster as this silo's Orleans runtime sees it.</summary>
internal sealed class OrleansClusterView(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILocalSiloDetails local
) : IClusterView
{
    public SiloAddress LocalSilo => local.SiloAddress;

    public IAsyncEnumerable<IEnumerable<SiloAddress>> MembershipUpdates =>
        membership.MembershipUpdates.Select(snapshot => snapshot.Members.Keys);

    public bool IsActive(SiloAddress silo) => membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active;

    public Task<WorkerInfo> DescribeAsync(SiloAddress silo) => WorkerInfo.AskAsync(grains, silo);

    public IWorkRequestGrain ReplicationStream(string key) => grains.GetGrain<IReplicationStreamGrain>(key);

    public IWorkRequestGrain PerturbationThread(string key) => grains.GetGrain<IPerturbationThreadGrain>(key);
}
