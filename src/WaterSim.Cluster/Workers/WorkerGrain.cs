using WaterSim.Cluster.Hosting;

namespace WaterSim.Cluster.Workers;

/// <summary>Speaks for one silo.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    [Alias("describe")]
    Task<WorkerInfo> DescribeAsync();
}

/// <param name="Fingerprint">Its release and arithmetic. Silos work together only if theirs agree.</param>
[Immutable]
internal sealed record WorkerInfo(string Address, int Threads, int QueueDepth, string Fingerprint)
{
    public static Task<WorkerInfo> AskAsync(IGrainFactory grains, SiloAddress silo) =>
        grains.GetGrain<IWorkerGrain>(SiloPlacement.Key(silo, "")).DescribeAsync().WaitAsync(Dispatcher.Patience);
}

[SiloPlacement, GrainType("worker")]
internal sealed class WorkerGrain(WorkerSettings settings, ComputePool compute, ILocalSiloDetails silo)
    : Grain,
        IWorkerGrain
{
    public Task<WorkerInfo> DescribeAsync() =>
        Task.FromResult(
            new WorkerInfo(
                silo.SiloAddress.Endpoint.ToString(),
                settings.Threads,
                compute.QueueDepth,
                settings.Fingerprint.Value
            )
        );
}
