namespace WaterSim.Cluster.Workers;

/// <summary>
/// Work that goes on between calls to a grain. A call waits a short while and returns, so none nears the response
/// time-out however slow a model is; work that nobody asks after any more is cancelled.
/// </summary>
internal sealed class Leases<T>(Func<T, Task> taskOf)
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(15);

    private readonly Dictionary<Guid, (T Work, CancellationTokenSource Stop)> held = [];

    /// <summary>
    /// Starts the ticket's work unless it is under way, and returns it once it has ended or <paramref name="wait"/> has
    /// passed.
    /// </summary>
    public async Task<T> AttendAsync(
        Guid ticket,
        Func<CancellationToken, T> start,
        TimeSpan wait,
        CancellationToken cancellation
    )
    {
        foreach (var lapsed in held.Where(entry => entry.Value.Stop.IsCancellationRequested).ToList())
            End(lapsed.Key);
        if (!held.TryGetValue(ticket, out var lease))
        {
            var stop = new CancellationTokenSource();
            held[ticket] = lease = (start(stop.Token), stop);
        }

        lease.Stop.CancelAfter(Term);
        var task = taskOf(lease.Work);
        await task.WaitAsync(wait, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (task.IsCompleted || cancellation.IsCancellationRequested)
            End(ticket);
        cancellation.ThrowIfCancellationRequested();
        return lease.Work;
    }

    public void EndAll()
    {
        foreach (var ticket in held.Keys.ToList())
            End(ticket);
    }

    private void End(Guid ticket)
    {
        if (!held.Remove(ticket, out var lease))
            return;
        lease.Stop.Cancel();
        lease.Stop.Dispose();
    }
}
