using System.Diagnostics;
using WaterSim.Cluster.Workers;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Gets one round's work done. A large request goes to its alternative's grain; small ones share a message; a job goes
/// slice by slice. Lives on the coordinator's scheduler.
/// </summary>
internal sealed class RoundRunner
{
    private readonly string id;
    private readonly LoadedStudy study;
    private readonly CoordinatorServices workforce;
    private readonly IReadOnlyList<Work> work;
    private readonly RoundProgress progress;
    private readonly Queue<int> unstarted;
    private readonly long start = Stopwatch.GetTimestamp();

    public RoundRunner(string id, LoadedStudy study, CoordinatorServices workforce, Round round, RoundProgress progress)
    {
        (this.id, this.study, this.workforce, work, this.progress, Round) = (
            id,
            study,
            workforce,
            round.Work,
            progress,
            round
        );
        unstarted = new Queue<int>(Enumerable.Range(0, work.Count).Where(place => !progress.Done.ContainsKey(place)));
        Steps = work.Sum(item => item.StepsLeft(study.Plan.Model));
        Replications = work.OfType<Replications>().Sum(request => request.To - request.From);
        StepsLeft = unstarted.Sum(place => Rest(place).StepsLeft(study.Plan.Model));
        ReplicationsLeft = unstarted.Select(Rest).OfType<Replications>().Sum(request => request.To - request.From);
    }

    public Round Round { get; }

    public double Steps { get; }

    public double StepsLeft { get; private set; }

    public long Replications { get; }

    public long ReplicationsLeft { get; private set; }

    public int? Year { get; private set; }

    public TimeSpan Elapsed => progress.Elapsed + Stopwatch.GetElapsedTime(start);

    private Dispatcher Dispatcher => workforce.Dispatcher;

    private double Share => (double)ReplicationsLeft / Dispatcher.Streams;

    public RoundProgress Snapshot() => new(new(progress.Done), new(progress.Paused), new(progress.Partial), Elapsed);

    public async Task<Outcome[]> RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<Task> running = [];
        try
        {
            while (unstarted.Count > 0 || running.Count > 0)
            {
                // Jobs are few and long, so all share the streams from the start and end together.
                int room =
                    unstarted.TryPeek(out int place) && work[place] is Job
                        ? 8 * Dispatcher.Streams
                        : Dispatcher.Streams;
                if (unstarted.Count > 0 && running.Count < room)
                {
                    running.Add(StartNext(stop.Token));
                    continue;
                }

                var ended = await Task.WhenAny(running);
                running.Remove(ended);
                await ended;
            }
        }
        finally
        {
            stop.Cancel();
        }

        return [.. work.Select((_, place) => progress.Done[place])];
    }

    private Work Rest(int place) =>
        progress.Paused.TryGetValue(place, out var job) ? job
        : progress.Partial.TryGetValue(place, out var tally) ? (Replications)work[place] with { From = tally.Next }
        : work[place];

    private Task StartNext(CancellationToken cancellation)
    {
        if (work[unstarted.Peek()] is Job)
            return RunJobAsync(unstarted.Dequeue(), cancellation);

        List<int> places = [];
        for (
            long room = study.BatchSizer.Batch(Share, Dispatcher.Threads);
            unstarted.TryPeek(out int place) && !progress.Partial.ContainsKey(place);

        )
        {
            if (work[place] is not Replications request || (room -= request.To - request.From) < 0)
                break;
            places.Add(unstarted.Dequeue());
        }

        return places.Count > 0
            ? RunTogetherAsync(places, cancellation)
            : ExtendAsync(unstarted.Dequeue(), cancellation);
    }

    private async Task RunTogetherAsync(List<int> places, CancellationToken cancellation)
    {
        Replications[] requests = [.. places.Select(place => (Replications)work[place])];
        var stream = await Dispatcher.AcquireAsync(id, cancellation);
        var delivery = await Dispatcher.RunAsync(stream, new WorkRequest(id) { Whole = requests }, cancellation);
        long count = requests.Sum(request => request.To - request.From);
        study.BatchSizer.Record(Math.Max(1, count), delivery.Seconds);
        Count(count);
        foreach (var (place, sample) in places.Zip(delivery.Samples!))
            progress.Done[place] = sample;
    }

    private async Task ExtendAsync(int place, CancellationToken cancellation)
    {
        var request = (Replications)work[place];
        var grain = workforce.Grains.GetGrain<IAlternativeGrain>($"{id}/{request.Alternative}");
        var known = progress.Partial.GetValueOrDefault(place)
            ?? new PartialSample(request.From, request.EmptySample(study.Plan.Model.Info.Outputs.Count));
        var extension = new ExtensionRequest(Guid.NewGuid(), id, request, known, Share);
        while (extension.Known.Next < request.To)
        {
            var tally = await TransientFaults.RetryAsync(
                () => grain.ExtendAsync(extension, cancellation).WaitAsync(Dispatcher.Patience, cancellation),
                "reach an alternative's grain",
                workforce.Log,
                cancellation
            );
            if (tally.Failure is { } failure)
                throw new StudyFailedException(failure);
            Count(tally.Next - extension.Known.Next);
            extension = extension with { Known = progress.Partial[place] = tally };
        }

        progress.Partial.Remove(place);
        progress.Done[place] = extension.Known.Sample;
    }

    private async Task RunJobAsync(int place, CancellationToken cancellation)
    {
        var model = study.Plan.Model;
        var host = workforce.Hosts.FirstOrDefault(host => host.Hosts((Job)work[place]));
        for (var job = (Job?)Rest(place); job is not null; )
        {
            Year = host?.Year(job);
            var (rest, outcome) = await ContinueAsync(job, place, host, cancellation);
            StepsLeft -= job.StepsLeft(model) - (rest?.StepsLeft(model) ?? 0);
            progress.Paused.Remove(place);
            if ((job = rest) is not null)
                progress.Paused[place] = job;
            else
                progress.Done[place] = outcome!;
        }
    }

    private async Task<JobProgress> ContinueAsync(Job job, int place, IJobHost? host, CancellationToken cancellation)
    {
        if (host is not null)
            return await TransientFaults.RetryAsync(
                () => host.ContinueAsync(id, place, job, cancellation),
                "finish a job's slice",
                workforce.Log,
                cancellation
            );

        var errand = new WorkRequest(id) { Job = job };
        var delivery = job.Thread is { } thread
            ? await Dispatcher.RunOnThreadAsync(thread, place, errand, cancellation)
            : await Dispatcher.RunAsync(await Dispatcher.AcquireAsync(id, cancellation), errand, cancellation);
        return delivery.Progress!;
    }

    private void Count(long replications)
    {
        ReplicationsLeft -= replications;
        StepsLeft -= replications * study.BatchSizer.StepsPerReplication;
    }
}
