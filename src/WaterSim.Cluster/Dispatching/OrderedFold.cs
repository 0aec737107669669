using WaterSim.Cluster.Workers;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// Splits a request among streams, and folds the batches in the order of their replications, whatever order they arrive
/// in. Lives on its grain's scheduler.
/// </summary>
internal sealed class OrderedFold
{
    /// <summary>Batches that finish behind a late one wait in memory. This is room for a few seconds of them.</summary>
    public const int MaxUnfoldedPerStream = 32;

    private readonly ExtensionRequest extension;
    private readonly BatchSizer batchSizer;
    private readonly Dispatcher dispatcher;

    // The statistics of all replications before the next.
    private readonly Sample sample;
    private long next;

    /// <summary>Starts the work.</summary>
    public OrderedFold(
        ExtensionRequest extension,
        BatchSizer batchSizer,
        Dispatcher dispatcher,
        CancellationToken cancellation
    )
    {
        this.extension = extension;
        this.batchSizer = batchSizer;
        this.dispatcher = dispatcher;
        sample = extension.Known.Sample.Copy();
        next = extension.Known.Next;
        Running = RunAsync(cancellation);
    }

    public Task Running { get; }

    public PartialSample Snapshot() => new(next, sample.Copy());

    private async Task RunAsync(CancellationToken cancellation)
    {
        var request = extension.Request;
        Queue<Task> unfolded = new();
        var previous = Task.CompletedTask;
        long from = next;
        while (from < request.To)
        {
            while (ShouldAwaitOldest(unfolded))
                await unfolded.Dequeue();

            // The size is chosen once a stream is free, by the latest speed.
            var stream = await dispatcher.AcquireAsync(extension.Study, cancellation);
            long to = Math.Min(request.To, from + batchSizer.NextSize(extension.Share, dispatcher.Threads));
            previous = RunAndFoldAsync(request with { From = from, To = to }, stream, previous, cancellation);
            unfolded.Enqueue(previous);
            from = to;
        }

        // In order, so that a model's fault is laid on the first replication that has it.
        foreach (var batch in unfolded)
            await batch;
    }

    // Awaiting one that has ended takes no time, and brings its fault to light.
    private bool ShouldAwaitOldest(Queue<Task> unfolded) =>
        unfolded.TryPeek(out var oldest)
        && (oldest.IsCompleted || unfolded.Count >= MaxUnfoldedPerStream * dispatcher.Streams);

    private async Task RunAndFoldAsync(
        Replications batch,
        StreamSlot stream,
        Task previous,
        CancellationToken cancellation
    )
    {
        var result = await dispatcher.RunOnAsync(
            stream,
            new WorkRequest(extension.Study) { Part = batch },
            cancellation
        );
        batchSizer.Record(batch.To - batch.From, result.Seconds);

        await previous;
        batch.Fold(sample, result.Observations);
        next = batch.To;
    }
}
