using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>
/// Splits a request among streams, and folds the batches in the order of their replications, whatever order they arrive
/// in. Lives on its grain's scheduler.
/// </summary>
internal sealed class OrderedFold
{
    // Batches that finish behind a late one wait in memory. This is room for a few seconds of them.
    private const int WaitingPerStream = 32;

    private readonly Replications request;
    private readonly Sample sample;
    private long next;

    public OrderedFold(
        ExtensionRequest extension,
        LoadedStudy study,
        Dispatcher dispatcher,
        CancellationToken cancellation
    )
    {
        (request, sample, next) = (extension.Request, extension.Known.Sample.Copy(), extension.Known.Next);
        Running = RunAsync(extension, study.BatchSizer, dispatcher, cancellation);
    }

    public Task Running { get; }

    public PartialSample Snapshot() => new(next, sample.Copy());

    private async Task RunAsync(
        ExtensionRequest extension,
        BatchSizer pace,
        Dispatcher dispatcher,
        CancellationToken cancellation
    )
    {
        Queue<Task> batches = new();
        var last = Task.CompletedTask;
        for (long from = next, to; from < request.To; from = to)
        {
            while (
                batches.TryPeek(out var oldest)
                && (oldest.IsCompleted || batches.Count >= WaitingPerStream * dispatcher.Streams)
            )
                await batches.Dequeue();

            var stream = await dispatcher.AcquireAsync(extension.Study, cancellation);
            to = Math.Min(request.To, from + pace.Batch(extension.Share, dispatcher.Threads));
            var errand = new WorkRequest(extension.Study) { Part = request with { From = from, To = to } };
            batches.Enqueue(last = FoldAsync(errand, stream, last));
        }

        // In order, so that a model's fault is laid on the first replication that has it.
        foreach (var batch in batches)
            await batch;

        async Task FoldAsync(WorkRequest errand, Dispatcher.StreamSlot stream, Task predecessor)
        {
            var delivery = await dispatcher.RunAsync(stream, errand, cancellation);
            pace.Record(errand.Part!.To - errand.Part.From, delivery.Seconds);
            await predecessor;
            request.Fold(sample, delivery.Observations);
            next = errand.Part.To;
        }
    }
}
