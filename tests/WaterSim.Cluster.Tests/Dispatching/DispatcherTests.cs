using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using static WaterSim.Cluster.Tests.ManualScheduler;

namespace WaterSim.Cluster.Tests.Dispatching;

public sealed class DispatcherTests : IDisposable
{
    private static readonly WorkResult Done = new() { Seconds = 1 };
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private readonly FakeCluster cluster = new();

    private List<WorkerCall> Calls => cluster.Calls;

    [Fact]
    public void A_stream_takes_a_new_request_only_when_its_last_is_back()
    {
        var first = Send();
        Send();
        Send();
        Assert.Equal(2, Calls.Count);

        cluster.Answer(Calls[0], Done);

        Assert.Same(Done, ResultOf(first));
        Assert.Equal(3, Calls.Count);
        Assert.Equal(Calls[0].Key, Calls[2].Key);
    }

    [Fact]
    public void A_small_study_does_not_wait_for_the_backlog_of_a_large_one()
    {
        for (int i = 0; i < 10; i++)
            Send("large");
        Send("small");

        cluster.Answer(Calls[0], Done);
        cluster.Answer(Calls[1], Done);

        Assert.Equal(["large", "large", "large", "small"], Calls.Select(call => call.Request.Study));
    }

    [Fact]
    public void Silos_are_loaded_in_proportion_to_their_threads()
    {
        var large = cluster.Join(threads: 3);

        for (int i = 0; i < 4; i++)
            Send();

        Assert.Equal(8, cluster.Dispatcher.Streams);
        Assert.Equal(3, Calls.Count(call => call.Silo.Equals(large)));
    }

    [Fact]
    public void A_new_silo_takes_waiting_work_at_once()
    {
        for (int i = 0; i < 3; i++)
            Send();

        var added = cluster.Announce();
        cluster.Scheduler.RunUntil(() => Calls.Count == 3);

        Assert.Equal(added, Calls[2].Silo);
    }

    [Fact]
    public void A_silo_whose_arithmetic_differs_gets_no_work()
    {
        for (int i = 0; i < 3; i++)
            Send();

        cluster.Announce(fingerprint: "theirs");
        cluster.Scheduler.RunUntil(() => !cluster.Warnings.IsEmpty);

        Assert.Contains("arithmetic are theirs, and ours ours", Assert.Single(cluster.Warnings));
        Assert.Equal([cluster.LocalSilo], cluster.Dispatcher.Silos);
        Assert.Equal(2, Calls.Count);
    }

    [Fact]
    public void The_streams_of_a_silo_that_has_left_are_not_used_again()
    {
        var leaving = cluster.Join();
        for (int i = 0; i < 5; i++)
            Send();

        cluster.Leave(leaving);
        cluster.Answer(Calls.First(call => call.Silo.Equals(leaving)), Done);

        Assert.Equal(4, Calls.Count);
    }

    [Fact]
    public void Long_work_is_asked_after_for_as_long_as_its_silo_answers()
    {
        var running = Send();

        for (int i = 0; i < 10; i++)
        {
            cluster.Wait(WorkRequestGrain.MaxCallTime);
            cluster.Answer(Calls[^1], result: null);
        }

        cluster.Answer(Calls[^1], Done);
        Assert.Same(Done, ResultOf(running));
        Assert.Single(Calls.DistinctBy(call => (call.Key, call.Request.Id)));
        Assert.Empty(cluster.Warnings);
    }

    [Fact]
    public void A_request_goes_elsewhere_when_its_silo_is_silent_for_too_long()
    {
        cluster.Join();
        var running = Send();

        cluster.Wait(Dispatcher.ResponseTimeout - Instant);
        var silent = Assert.Single(Calls);
        cluster.Wait(Instant);

        Assert.NotEqual(silent.Silo, Calls[1].Silo);
        Assert.Same(silent.Request, Calls[1].Request);
        cluster.Answer(Calls[1], Done);
        Assert.Same(Done, ResultOf(running));
    }

    [Fact]
    public void A_silo_that_failed_rests_and_then_returns_with_its_streams_once()
    {
        for (int i = 0; i < 3; i++)
            Send();

        cluster.Break(Calls[0], new IOException("Connection lost."));
        cluster.Break(Calls[1], new IOException("Connection lost."));
        cluster.Wait(TransientFaults.RetryDelay - Instant);
        Assert.Equal(2, Calls.Count);

        cluster.Wait(Instant);
        cluster.Scheduler.RunUntil(() => Calls.Count >= 4);

        Assert.Equal(2, cluster.Dispatcher.Streams);
        Assert.Contains("Connection lost.", Assert.Single(cluster.Warnings));
    }

    [Fact]
    public void A_models_fault_fails_its_request_and_frees_its_stream_without_a_retry()
    {
        var failing = Send();
        Send();
        Send("next");
        var failure = new Failure([Diagnostic.Error(null, "It divided by zero.", null)], IsBadInput: true);

        cluster.Answer(Calls[0], new WorkResult { Failure = failure });

        Assert.Same(failure, Assert.Throws<StudyFailedException>(() => ResultOf(failing)).Failure);
        Assert.Equal("next", Assert.Single(Calls.Skip(2)).Request.Study);
    }

    [Fact]
    public void A_defect_is_not_mistaken_for_a_lost_silo()
    {
        var running = Send();

        cluster.Break(Calls[0], new InvalidCastException());

        Assert.Throws<InvalidCastException>(() => ResultOf(running));
        Assert.Empty(cluster.Warnings);
    }

    [Fact]
    public void Cancelled_requests_cost_no_stream_whether_they_were_running_or_waiting()
    {
        using var stop = new CancellationTokenSource();
        Task[] cancelled =
        [
            Send(cancellation: stop.Token),
            Send(cancellation: stop.Token),
            Send(cancellation: stop.Token),
        ];

        cluster.Scheduler.Run(stop.Cancel);
        Send("later");
        Send("later");

        Assert.All(cancelled, task => Assert.True(task.IsCanceled));
        Assert.Equal(["later", "later"], Calls.Skip(2).Select(call => call.Request.Study));
        Assert.Empty(cluster.Warnings);
    }

    [Fact]
    public void Perturbation_threads_are_spread_over_the_silos_and_keep_their_grains()
    {
        cluster.Join();

        SendToThread(0);
        SendToThread(1);
        SendToThread(0);

        Assert.NotEqual(Calls[0].Silo, Calls[1].Silo);
        Assert.Equal(Calls[0].Key, Calls[2].Key);
    }

    [Fact]
    public void A_perturbation_thread_moves_when_its_silo_is_lost()
    {
        var lost = cluster.Join();
        var running = SendToThread(1);
        Assert.Equal(lost, Calls[0].Silo);

        cluster.Leave(lost);
        cluster.Break(Calls[0], new IOException());
        cluster.Wait(TransientFaults.RetryDelay);
        cluster.Answer(Calls[1], Done);

        Assert.Equal(cluster.LocalSilo, Calls[1].Silo);
        Assert.Same(Done, ResultOf(running));
    }

    public void Dispose() => cluster.Dispose();

    private Task<WorkResult> Send(string study = "study", CancellationToken cancellation = default) =>
        cluster.Scheduler.Start(() => cluster.Dispatcher.RunAsync(new WorkRequest(study), cancellation));

    private Task<WorkResult> SendToThread(int place) =>
        cluster.Scheduler.Start(() =>
            cluster.Dispatcher.RunOnThreadAsync($"thread {place}", place, new WorkRequest("study"), default)
        );
}
