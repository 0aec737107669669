using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// Hands this silo's work requests to the whole cluster, and sends them elsewhere when a silo fails. A stream takes a
/// new request only when its last is back. So work in flight is bounded, a fast silo does more than a slow one, and a
/// new silo starts at once.
/// </summary>
internal sealed class Dispatcher(
    IClusterView cluster,
    WorkerSettings settings,
    Instruments instruments,
    TimeProvider time,
    ILogger<Dispatcher> log
) : IDisposable
{
    /// <summary>
    /// A silo that has not answered in this time gets no more work until it does. It need not have been declared dead.
    /// </summary>
    public static readonly TimeSpan ResponseTimeout = WorkRequestGrain.MaxCallTime + TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private readonly StreamPool pool = new(cluster);
    private readonly CancellationTokenSource closing = new();
    private bool isStarted;

    /// <summary>The silos now taking work, in a fixed order; this one if none is.</summary>
    public IReadOnlyList<SiloAddress> Silos
    {
        get
        {
            lock (gate)
                return [.. StartedPool().Silos.DefaultIfEmpty(cluster.LocalSilo).Order()];
        }
    }

    /// <summary>Of all those silos.</summary>
    public int Threads
    {
        get
        {
            lock (gate)
                return Math.Max(1, StartedPool().Threads);
        }
    }

    public int Streams => Threads * StreamPool.StreamsPerThread;

    /// <summary>
    /// Waits for a free stream, which must then be given to <see cref="RunOnAsync"/> or <see cref="Release"/>.
    /// </summary>
    public async Task<StreamSlot> AcquireAsync(string study, CancellationToken cancellation)
    {
        var turn = new TaskCompletionSource<StreamSlot>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
            StartedPool().Request(study, turn);

        using (cancellation.Register(() => turn.TrySetCanceled(cancellation)))
            return await turn.Task;
    }

    public void Release(StreamSlot stream)
    {
        lock (gate)
            pool.Release(stream);
    }

    /// <summary>Gets a request done on the next free stream.</summary>
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public async Task<WorkResult> RunAsync(WorkRequest request, CancellationToken cancellation)
    {
        var stream = await AcquireAsync(request.Study, cancellation);
        return await RunOnAsync(stream, request, cancellation);
    }

    /// <summary>Gets a request done on a stream, or on another if that one's silo fails, and releases it.</summary>
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public async Task<WorkResult> RunOnAsync(StreamSlot stream, WorkRequest request, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                if (await TryRunAsync(stream.Silo, stream.Grain, request, cancellation) is { } result)
                    return result;
            }
            finally
            {
                Release(stream);
            }

            stream = await AcquireAsync(request.Study, cancellation);
        }
    }

    /// <summary>
    /// Gets a request done on the grain of one perturbation thread. Consecutive <paramref name="place"/>s are on
    /// different silos.
    /// </summary>
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public async Task<WorkResult> RunOnThreadAsync(
        string thread,
        int place,
        WorkRequest request,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var silos = Silos;
            var silo = silos[place % silos.Count];
            var grain = cluster.PerturbationThread(SiloPlacement.Key(silo, $"{request.Study}/{thread}"));
            if (await TryRunAsync(silo, grain, request, cancellation) is { } result)
                return result;
            await Task.Delay(TransientFaults.RetryDelay, time, cancellation);
        }
    }

    public void Dispose() => closing.Cancel();

    /// <returns>Null if the silo failed.</returns>
    private async Task<WorkResult?> TryRunAsync(
        SiloAddress silo,
        IWorkRequestGrain grain,
        WorkRequest request,
        CancellationToken cancellation
    )
    {
        WorkResult? result = null;
        try
        {
            // The grain answers null while the work goes on.
            while (result is null)
                result = await grain.RunAsync(request, cancellation).WaitAsync(ResponseTimeout, time, cancellation);
        }
        catch (Exception exception) when (TransientFaults.IsTransient(exception, cancellation))
        {
            instruments.Retries.Add(1);
            Suspend(silo, exception.Message);
            return null;
        }

        return result.Failure is { } failure ? throw new StudyFailedException(failure) : result;
    }

    /// <summary>Gives a silo no more work until it answers again.</summary>
    private void Suspend(SiloAddress silo, string cause)
    {
        lock (gate)
        {
            // Its other requests in flight fail too, and only the first does anything.
            if (!pool.RemoveSilos(silo.Equals))
                return;
        }

        log.SiloFailed(silo, cause);
        _ = AddOnceItAnswersAsync(silo, TransientFaults.RetryDelay);
    }

    // The dispatcher is made before its silo can call a grain, so it starts on first use.
    private StreamPool StartedPool()
    {
        if (!isStarted)
        {
            isStarted = true;
            pool.AddSilo(cluster.LocalSilo, settings.Threads);
            _ = Task.Run(FollowMembershipAsync);
        }

        return pool;
    }

    private async Task FollowMembershipAsync()
    {
        HashSet<SiloAddress> known = [cluster.LocalSilo];
        await foreach (var silos in cluster.MembershipUpdates.WithCancellation(closing.Token))
        {
            lock (gate)
                pool.RemoveSilos(silo => !IsMember(silo));
            known.RemoveWhere(silo => !IsMember(silo));

            foreach (var silo in silos.Where(IsMember))
            {
                if (known.Add(silo))
                    _ = AddOnceItAnswersAsync(silo, TimeSpan.Zero);
            }
        }
    }

    private bool IsMember(SiloAddress silo) => silo.Equals(cluster.LocalSilo) || cluster.IsActive(silo);

    /// <summary>Asks after a silo until it answers or leaves the cluster.</summary>
    private async Task AddOnceItAnswersAsync(SiloAddress silo, TimeSpan firstDelay)
    {
        var delay = firstDelay;
        while (!closing.IsCancellationRequested && IsMember(silo))
        {
            try
            {
                // This outlives the grain whose call began it, so it leaves that grain's scheduler.
                await Task.Delay(delay, time).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                AddIfCompatible(silo, await cluster.DescribeAsync(silo));
                return;
            }
            catch (Exception exception) when (TransientFaults.IsTransient(exception, CancellationToken.None))
            {
                log.Retrying($"reach silo {silo}", exception.Message);
                delay = TransientFaults.RetryDelay;
            }
        }
    }

    private void AddIfCompatible(SiloAddress silo, WorkerInfo worker)
    {
        if (worker.Fingerprint != settings.Fingerprint.Value)
        {
            log.SiloDiffers(silo, worker.Fingerprint, settings.Fingerprint.Value);
            return;
        }

        lock (gate)
        {
            if (IsMember(silo))
                pool.AddSilo(silo, worker.Threads);
        }
    }
}
