using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// The replication streams of the silos that are taking work, and the studies that wait for one. A free stream goes to
/// the study whose turn it is, from the silo that is least busy. Not thread-safe.
/// </summary>
internal sealed class StreamPool(IClusterView cluster)
{
    /// <summary>While one stream's batch runs, the other's is on its way, so the thread is never idle.</summary>
    public const int StreamsPerThread = 2;

    private readonly List<SiloStreams> silos = [];
    private readonly FairQueue<TaskCompletionSource<StreamSlot>> waiting = new();

    public IEnumerable<SiloAddress> Silos => silos.Select(streams => streams.Silo);

    public int Threads => silos.Sum(streams => streams.Threads);

    public void AddSilo(SiloAddress silo, int threads)
    {
        var streams = new SiloStreams(silo, threads);
        for (int i = 0; i < threads * StreamsPerThread; i++)
        {
            string key = SiloPlacement.Key(silo, $"{i}");
            streams.Free.Push(new StreamSlot(streams, key, cluster.ReplicationStream(key)));
        }

        silos.Add(streams);
        HandOutStreams();
    }

    /// <summary>Their streams are never handed out again, even those that are released later.</summary>
    /// <returns>Whether there were any.</returns>
    public bool RemoveSilos(Func<SiloAddress, bool> isUnwanted) =>
        silos.RemoveAll(streams => isUnwanted(streams.Silo)) > 0;

    /// <param name="turn">Gets a stream when the study's turn comes, unless it has been cancelled by then.</param>
    public void Request(string study, TaskCompletionSource<StreamSlot> turn)
    {
        waiting.Enqueue(study, turn);
        HandOutStreams();
    }

    public void Release(StreamSlot stream)
    {
        stream.Owner.Free.Push(stream);
        HandOutStreams();
    }

    private void HandOutStreams()
    {
        while (waiting.Count > 0 && LeastBusySilo() is { } streams)
        {
            if (waiting.TryDequeue(out var turn) && turn.TrySetResult(streams.Free.Peek()))
                streams.Free.Pop();
        }
    }

    private SiloStreams? LeastBusySilo() =>
        silos.Where(streams => streams.Free.Count > 0).MaxBy(streams => (double)streams.Free.Count / streams.Threads);
}

/// <summary>One silo's part of a <see cref="StreamPool"/>.</summary>
internal sealed class SiloStreams(SiloAddress silo, int threads)
{
    public SiloAddress Silo => silo;

    public int Threads => threads;

    public Stack<StreamSlot> Free { get; } = new();
}

/// <summary>The right to have one request in flight, on one replication stream.</summary>
/// <param name="Key">That of the stream's grain.</param>
internal sealed record StreamSlot(SiloStreams Owner, string Key, IWorkRequestGrain Grain)
{
    public SiloAddress Silo => Owner.Silo;
}
