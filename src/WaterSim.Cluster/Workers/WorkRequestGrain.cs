namespace WaterSim.Cluster.Workers;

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
