namespace WaterSim.Cluster.Workers;

/// <summary>
/// What replication streams and perturbation threads have in common: each runs requests under a lease.
/// </summary>
internal abstract class WorkRequestGrain(WorkRequestRunner runner, TimeProvider time) : Grain
{
    public static readonly TimeSpan MaxCallTime = TimeSpan.FromSeconds(2);

    private readonly Leases<Task<WorkResult>> leases = new(task => task, time);

    public async Task<WorkResult?> RunAsync(WorkRequest request, CancellationToken cancellation)
    {
        var running = await leases.StartOrRenewAsync(request.Id, Start, MaxCallTime, cancellation);
        return running.IsCompleted ? await running : null;

        Task<WorkResult> Start(CancellationToken stop) => runner.RunAsync(request, stop);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        leases.EndAll();
        return Task.CompletedTask;
    }
}
