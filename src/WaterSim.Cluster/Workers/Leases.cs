namespace WaterSim.Cluster.Workers;

/// <summary>
/// Work that goes on between calls to a grain. A call waits a short while and returns, so none nears the response
/// time-out however slow a model is. Each call renews the work's lease, and work whose lease lapses is cancelled. Lives
/// on its grain's scheduler.
/// </summary>
/// <param name="taskOf">Gives the task that ends when a piece of work does.</param>
internal sealed class Leases<T>(Func<T, Task> taskOf, TimeProvider time)
{
    public static readonly TimeSpan Term = TimeSpan.FromSeconds(15);

    private readonly Dictionary<Guid, Lease> held = [];

    /// <summary>
    /// Starts the work unless it is under way, and returns it once it has ended or <paramref name="wait"/> has passed.
    /// </summary>
    public async Task<T> StartOrRenewAsync(
        Guid id,
        Func<CancellationToken, T> start,
        TimeSpan wait,
        CancellationToken cancellation
    )
    {
        EndWhere(lease => lease.Stop.IsCancellationRequested);
        if (!held.TryGetValue(id, out var lease))
        {
            var stop = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
            lease = new Lease(start(stop.Token), stop);
            held[id] = lease;
        }

        lease.Stop.CancelAfter(Term);

        // A fault of the work is for the caller to find in it.
        var task = taskOf(lease.Work);
        await task.WaitAsync(wait, time, cancellation).EndingInAnyWay();
        if (task.IsCompleted || cancellation.IsCancellationRequested)
            End(id);

        cancellation.ThrowIfCancellationRequested();
        return lease.Work;
    }

    public void EndAll() => EndWhere(_ => true);

    private void EndWhere(Func<Lease, bool> condition)
    {
        foreach (var (id, _) in held.Where(entry => condition(entry.Value)).ToList())
            End(id);
    }

    private void End(Guid id)
    {
        if (!held.Remove(id, out var lease))
            return;
        lease.Stop.Cancel();
        lease.Stop.Dispose();
    }

    private sealed record Lease(T Work, CancellationTokenSource Stop);
}
