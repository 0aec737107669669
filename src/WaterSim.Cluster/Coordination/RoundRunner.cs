using System.Diagnostics;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Models;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Gets one round's work done. A large request goes to its alternative's grain; small ones share a message; a job goes
/// slice by slice. A piece of work is known by its place in the round. Lives on the coordinator's scheduler.
/// </summary>
internal sealed class RoundRunner
{
    // Jobs are few and long, so all share the streams from the start and end together.
    private const int MaxJobsPerStream = 8;

    private readonly LoadedStudy study;
    private readonly CoordinatorServices services;
    private readonly RoundProgress progress;
    private readonly Queue<int> unstarted;
    private readonly long start = Stopwatch.GetTimestamp();

    /// <param name="progress">What was done before a restart. The runner adds to it.</param>
    public RoundRunner(LoadedStudy study, CoordinatorServices services, Round round, RoundProgress progress)
    {
        this.study = study;
        this.services = services;
        this.progress = progress;
        Round = round;
        Steps = StepsIn(round.Work);
        Replications = ReplicationsIn(round.Work);

        var places = Enumerable.Range(0, round.Work.Count);
        unstarted = new Queue<int>(places.Where(place => !progress.Done.ContainsKey(place)));
        StepsLeft = StepsIn(unstarted.Select(RestOf));
        ReplicationsLeft = ReplicationsIn(unstarted.Select(RestOf));
    }

    public Round Round { get; }

    public double Steps { get; }

    public double StepsLeft { get; private set; }

    public long Replications { get; }

    public long ReplicationsLeft { get; private set; }

    /// <summary>The year that a forecast has reached.</summary>
    public int? Year { get; private set; }

    public TimeSpan Elapsed => progress.Elapsed + Stopwatch.GetElapsedTime(start);

    private Dispatcher Dispatcher => services.Dispatcher;

    private IModel Model => study.Plan.Model;

    private double SharePerStream => (double)ReplicationsLeft / Dispatcher.Streams;

    public RoundProgress Snapshot() => new(new(progress.Done), new(progress.Paused), new(progress.Partial), Elapsed);

    /// <returns>In the order of the round's work.</returns>
    public async Task<Outcome[]> RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<Task> running = [];
        try
        {
            while (unstarted.Count > 0 || running.Count > 0)
            {
                if (CanStartNext(running.Count))
                {
                    running.Add(StartNext(stop.Token));
                }
                else
                {
                    var ended = await Task.WhenAny(running);
                    running.Remove(ended);
                    await ended;
                }
            }
        }
        finally
        {
            // After one fault, the rest is not wanted.
            stop.Cancel();
        }

        return [.. Round.Work.Select((_, place) => progress.Done[place])];
    }

    private static long ReplicationsIn(IEnumerable<Work> work) =>
        work.OfType<Replications>().Sum(request => request.To - request.From);

    private double StepsIn(IEnumerable<Work> work) => work.Sum(piece => piece.StepsLeft(Model));

    private Work RestOf(int place)
    {
        if (progress.Paused.TryGetValue(place, out var job))
            return job;
        if (progress.Partial.TryGetValue(place, out var partial))
            return (Replications)Round.Work[place] with { From = partial.Next };
        return Round.Work[place];
    }

    private bool CanStartNext(int running)
    {
        if (!unstarted.TryPeek(out int place))
            return false;
        int perStream = Round.Work[place] is Job ? MaxJobsPerStream : 1;
        return running < perStream * Dispatcher.Streams;
    }

    private Task StartNext(CancellationToken cancellation)
    {
        if (Round.Work[unstarted.Peek()] is Job)
            return RunJobAsync(unstarted.Dequeue(), cancellation);

        var small = TakeSmallRequests();
        return small.Count > 0
            ? RunTogetherAsync(small, cancellation)
            : RunLargeAsync(unstarted.Dequeue(), cancellation);
    }

    /// <summary>The places of as many of the next requests as fit whole in one batch.</summary>
    private List<int> TakeSmallRequests()
    {
        List<int> places = [];
        long room = study.BatchSizer.NextSize(SharePerStream, Dispatcher.Threads);
        while (unstarted.TryPeek(out int place))
        {
            if (Round.Work[place] is not Replications request || progress.Partial.ContainsKey(place))
                break;
            room -= request.To - request.From;
            if (room < 0)
                break;
            places.Add(unstarted.Dequeue());
        }

        return places;
    }

    private async Task RunTogetherAsync(List<int> places, CancellationToken cancellation)
    {
        Replications[] requests = [.. places.Select(place => (Replications)Round.Work[place])];
        var result = await Dispatcher.RunAsync(new WorkRequest(study.Id) { Whole = requests }, cancellation);

        long count = ReplicationsIn(requests);
        study.BatchSizer.Record(Math.Max(1, count), result.Seconds);
        CountDone(count);
        foreach (var (place, sample) in places.Zip(result.Samples))
            progress.Done[place] = sample;
    }

    private async Task RunLargeAsync(int place, CancellationToken cancellation)
    {
        var request = (Replications)Round.Work[place];
        var grain = services.Grains.GetGrain<IAlternativeGrain>($"{study.Id}/{request.Alternative}");
        if (!progress.Partial.TryGetValue(place, out var known))
            known = new PartialSample(request.From, request.EmptySample(Model.Info.Outputs.Count));

        var extension = new ExtensionRequest(Guid.NewGuid(), study.Id, request, known, SharePerStream);
        while (extension.Known.Next < request.To)
        {
            var extended = await TransientFaults.RetryAsync(
                Extend,
                "reach an alternative's grain",
                services.Log,
                cancellation
            );
            if (extended.Failure is { } failure)
                throw new StudyFailedException(failure);

            CountDone(extended.Next - extension.Known.Next);
            progress.Partial[place] = extended;
            extension = extension with { Known = extended };
        }

        progress.Partial.Remove(place);
        progress.Done[place] = extension.Known.Sample;

        Task<PartialSample> Extend() =>
            grain.ExtendAsync(extension, cancellation).WaitAsync(Dispatcher.ResponseTimeout, cancellation);
    }

    private async Task RunJobAsync(int place, CancellationToken cancellation)
    {
        var job = (Job)RestOf(place);
        var host = services.Hosts.FirstOrDefault(host => host.Hosts(job));
        while (true)
        {
            Year = host?.Year(job);
            var (rest, outcome) = await RunSliceAsync(job, place, host, cancellation);
            StepsLeft -= job.StepsLeft(Model) - (rest?.StepsLeft(Model) ?? 0);
            if (rest is null)
            {
                progress.Paused.Remove(place);
                progress.Done[place] = outcome!;
                return;
            }

            progress.Paused[place] = rest;
            job = rest;
        }
    }

    private async Task<JobProgress> RunSliceAsync(Job job, int place, IJobHost? host, CancellationToken cancellation)
    {
        if (host is not null)
        {
            return await TransientFaults.RetryAsync(
                () => host.ContinueAsync(study.Id, job, cancellation),
                "finish a job's slice",
                services.Log,
                cancellation
            );
        }

        var request = new WorkRequest(study.Id) { Job = job };
        var result = job.Thread is { } thread
            ? await Dispatcher.RunOnThreadAsync(thread, place, request, cancellation)
            : await Dispatcher.RunAsync(request, cancellation);
        return result.Progress!;
    }

    private void CountDone(long replications)
    {
        ReplicationsLeft -= replications;
        StepsLeft -= replications * study.BatchSizer.StepsPerReplication;
    }
}
