using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Hosting;

namespace WaterSim.Cluster.Workers;

/// <summary>Tells other silos what this one can do. Each silo has one.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    [Alias("describe")]
    Task<WorkerInfo> DescribeAsync();
}

/// <summary>What a silo says of itself.</summary>
/// <param name="Fingerprint">Its release and arithmetic. Silos work together only if theirs agree.</param>
[Immutable]
internal sealed record WorkerInfo(string Address, int Threads, int QueueDepth, string Fingerprint)
{
    public static Task<WorkerInfo> AskAsync(IGrainFactory grains, SiloAddress silo)
    {
        var worker = grains.GetGrain<IWorkerGrain>(SiloPlacement.Key(silo, ""));
        return worker.DescribeAsync().WaitAsync(Dispatcher.ResponseTimeout);
    }
}

/// <summary>Answers for the silo that its key names.</summary>
[SiloPlacement, GrainType("worker")]
internal sealed class WorkerGrain(WorkerSettings settings, ComputePool compute, ILocalSiloDetails silo)
    : Grain,
        IWorkerGrain
{
    public Task<WorkerInfo> DescribeAsync()
    {
        string address = silo.SiloAddress.Endpoint.ToString();
        return Task.FromResult(
            new WorkerInfo(address, settings.Threads, compute.QueueDepth, settings.Fingerprint.Value)
        );
    }
}
