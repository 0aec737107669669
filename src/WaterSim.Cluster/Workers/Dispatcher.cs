using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Hands this silo's errands to the whole cluster. Each silo offers two streams a thread, and a stream takes a new
/// errand only when its last is back. So work in flight is bounded, a fast silo does more than a slow one, and a new
/// silo starts at once.
/// </summary>
internal sealed class Dispatcher(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    WorkerSettings settings,
    Instruments instruments,
    ILogger<Dispatcher> log
) : IDisposable
{
    /// <summary>
    /// A silo that has not answered in this time gets no more work until it does. It need not have been declared dead.
    /// </summary>
    public static readonly TimeSpan Patience = WorkRequestGrain.LongestCall + TimeSpan.FromSeconds(3);

    private const int StreamsPerThread = 2;

    private readonly Lock gate = new();
    private readonly List<Worker> workers = [];
    private readonly HashSet<SiloAddress> known = [];
    private readonly FairQueue<TaskCompletionSource<StreamSlot>> waiting = new();
    private readonly CancellationTokenSource closing = new();
    private Task? watching;

    /// <summary>The silos now taking work, in a fixed order; this one if none is yet.</summary>
    public IReadOnlyList<SiloAddress> Silos =>
        Read(() => workers.Select(worker => worker.Silo).DefaultIfEmpty(local.SiloAddress).Order().ToList());

    public int Threads => Read(() => Math.Max(1, workers.Sum(worker => worker.Threads)));

    public int Streams => Threads * StreamsPerThread;

    /// <summary>
    /// Waits for a free stream, which must then be given to <see cref="RunAsync"/> or <see cref="Release"/>.
    /// </summary>
    public async Task<StreamSlot> AcquireAsync(string study, CancellationToken cancellation)
    {
        var turn = new TaskCompletionSource<StreamSlot>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            Watch();
            waiting.Enqueue(study, turn);
            Assign();
        }

        using (cancellation.Register(() => turn.TrySetCanceled(cancellation)))
            return await turn.Task;
    }

    public void Release(StreamSlot stream)
    {
        lock (gate)
        {
            stream.Worker.Free.Push(stream);
            Assign();
        }
    }

    /// <summary>Sees an errand done, on another stream if this one's silo fails.</summary>
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public async Task<WorkResult> RunAsync(StreamSlot stream, WorkRequest errand, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                if (await TryAsync(stream.Worker.Silo, stream.Grain, errand, cancellation) is { } delivery)
                    return delivery;
            }
            finally
            {
                Release(stream);
            }

            stream = await AcquireAsync(errand.Study, cancellation);
        }
    }

    /// <summary>
    /// Sees an errand done on the grain of one perturbation thread. Consecutive <paramref name="place"/>s are on
    /// different silos.
    /// </summary>
    public async Task<WorkResult> RunOnThreadAsync(
        string thread,
        int place,
        WorkRequest errand,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var silos = Silos;
            var silo = silos[place % silos.Count];
            var grain = grains.GetGrain<IPerturbationThreadGrain>(SiloPlacement.Key(silo, $"{errand.Study}/{thread}"));
            if (await TryAsync(silo, grain, errand, cancellation) is { } delivery)
                return delivery;
            await Task.Delay(TransientFaults.Pause, cancellation);
        }
    }

    public void Dispose() => closing.Cancel();

    private async Task<WorkResult?> TryAsync(
        SiloAddress silo,
        IWorkRequestGrain grain,
        WorkRequest errand,
        CancellationToken cancellation
    )
    {
        WorkResult? delivery = null;
        try
        {
            while (delivery is null)
                delivery = await grain.RunAsync(errand, cancellation).WaitAsync(Patience, cancellation);
        }
        catch (Exception exception) when (TransientFaults.Is(exception, cancellation))
        {
            instruments.Retries.Add(1);
            if (Read(() => workers.RemoveAll(worker => worker.Silo.Equals(silo)) > 0))
            {
                log.SiloFailed(silo, exception.Message);
                _ = GreetAsync(silo, TransientFaults.Pause);
            }

            return null;
        }

        return delivery.Failure is { } failure ? throw new StudyFailedException(failure) : delivery;
    }

    private T Read<T>(Func<T> read)
    {
        lock (gate)
        {
            Watch();
            return read();
        }
    }

    private void Assign()
    {
        while (
            waiting.Count > 0
            && workers
                .Where(worker => worker.Free.Count > 0)
                .MaxBy(worker => (double)worker.Free.Count / worker.Threads)
                is { } idlest
        )
        {
            if (waiting.TryDequeue(out var turn) && turn.TrySetResult(idlest.Free.Peek()))
                idlest.Free.Pop();
        }
    }

    private void Watch()
    {
        if (watching is not null)
            return;
        known.Add(local.SiloAddress);
        Enlist(local.SiloAddress, settings.Threads);
        watching = Task.Run(FollowMembershipAsync);
    }

    private async Task FollowMembershipAsync()
    {
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(closing.Token))
        {
            lock (gate)
            {
                workers.RemoveAll(worker => !IsMember(worker.Silo));
                known.RemoveWhere(silo => !IsMember(silo));
                foreach (var silo in snapshot.Members.Keys.Where(silo => IsMember(silo) && known.Add(silo)))
                    _ = GreetAsync(silo, TimeSpan.Zero);
            }
        }
    }

    private bool IsMember(SiloAddress silo) =>
        silo.Equals(local.SiloAddress) || membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active;

    // Asks after a silo until it answers or leaves the cluster.
    private async Task GreetAsync(SiloAddress silo, TimeSpan wait)
    {
        for (; !closing.IsCancellationRequested && IsMember(silo); wait = TransientFaults.Pause)
        {
            try
            {
                await Task.Delay(wait).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                var info = await WorkerInfo.AskAsync(grains, silo);
                if (info.Fingerprint != settings.Fingerprint.Value)
                {
                    log.SiloDiffers(silo, info.Fingerprint, settings.Fingerprint.Value);
                    return;
                }

                lock (gate)
                    Enlist(silo, info.Threads);
                return;
            }
            catch (Exception exception) when (TransientFaults.Is(exception, CancellationToken.None))
            {
                log.Retrying($"reach silo {silo}", exception.Message);
            }
        }
    }

    private void Enlist(SiloAddress silo, int threads)
    {
        if (!IsMember(silo))
            return;
        var worker = new Worker(silo, threads);
        for (int i = 0; i < threads * StreamsPerThread; i++)
            worker.Free.Push(
                new StreamSlot(worker, grains.GetGrain<IReplicationStreamGrain>(SiloPlacement.Key(silo, $"{i}")))
            );
        workers.Add(worker);
        Assign();
    }

    internal sealed record StreamSlot(Worker Worker, IReplicationStreamGrain Grain);

    internal sealed class Worker(SiloAddress silo, int threads)
    {
        public SiloAddress Silo => silo;

        public int Threads => threads;

        public Stack<StreamSlot> Free { get; } = new();
    }
}
