using Orleans.Concurrency;

namespace WaterSim.Cluster.Workers;

[Alias("errand-runner")]
internal interface IWorkRequestGrain : IGrainWithStringKey
{
    /// <summary>Null if the errand is still under way: call again.</summary>
    [Alias("run")]
    Task<WorkResult?> RunAsync(WorkRequest errand, CancellationToken cancellation);
}

/// <summary>One of a silo's streams of batches. Everything that it holds can be recomputed.</summary>
[Alias("replication-stream")]
internal interface IReplicationStreamGrain : IWorkRequestGrain;

/// <summary>
/// One of an optimisation's simulations. Each round's state goes back to the coordinator, whose checkpoint covers all
/// threads at one instant.
/// </summary>
[Alias("perturbation-thread")]
internal interface IPerturbationThreadGrain : IWorkRequestGrain;

internal abstract class WorkRequestGrain(WorkRequestRunner runner) : Grain
{
    public static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(2);

    private readonly Leases<Task<WorkResult>> leases = new(task => task);

    public async Task<WorkResult?> RunAsync(WorkRequest errand, CancellationToken cancellation)
    {
        var running = await leases.AttendAsync(
            errand.Ticket,
            stop => runner.RunAsync(errand, stop),
            LongestCall,
            cancellation
        );
        return running.IsCompleted ? await running : null;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        leases.EndAll();
        return Task.CompletedTask;
    }
}

[Reentrant, SiloPlacement, GrainType("replication-stream")]
internal sealed class ReplicationStreamGrain(WorkRequestRunner runner)
    : WorkRequestGrain(runner),
        IReplicationStreamGrain;

[Reentrant, SiloPlacement, GrainType("perturbation-thread")]
internal sealed class PerturbationThreadGrain(WorkRequestRunner runner)
    : WorkRequestGrain(runner),
        IPerturbationThreadGrain;
