using Microsoft.Extensions.Time.Testing;
using WaterSim.Cluster.Workers;
using static WaterSim.Cluster.Tests.ManualScheduler;

namespace WaterSim.Cluster.Tests.Workers;

public sealed class LeasesTests
{
    private static readonly TimeSpan CallTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);
    private static readonly Guid Id = Guid.NewGuid();

    private readonly ManualScheduler scheduler = new();
    private readonly FakeTimeProvider time = new();
    private readonly List<FakeWork> started = [];
    private readonly Leases<FakeWork> leases;

    public LeasesTests() => leases = new(work => work.Ending.Task, time);

    private static TimeSpan Term => Leases<FakeWork>.Term;

    [Fact]
    public void A_call_returns_as_soon_as_the_work_ends()
    {
        var call = Call(Id);

        scheduler.Run(started[0].Ending.SetResult);

        Assert.Same(started[0], ResultOf(call));
    }

    [Fact]
    public void A_call_returns_in_its_time_and_leaves_slow_work_running()
    {
        var call = Call(Id);

        Wait(CallTime - Instant);
        Assert.False(call.IsCompleted);
        Wait(Instant);

        Assert.False(ResultOf(call).Stop.IsCancellationRequested);
    }

    [Fact]
    public void Work_that_is_asked_after_is_started_once_and_outlives_many_terms()
    {
        for (int i = 0; i < 5; i++)
        {
            Call(Id);
            Wait(Term - Instant);
        }

        Assert.False(Assert.Single(started).Stop.IsCancellationRequested);
    }

    [Fact]
    public void Work_that_nobody_asks_after_is_cancelled_and_a_later_call_starts_it_afresh()
    {
        Call(Id);

        Wait(Term);
        Assert.True(started[0].Stop.IsCancellationRequested);

        Call(Id);
        Assert.Equal([true, false], started.Select(work => work.Stop.IsCancellationRequested));
    }

    [Fact]
    public void Work_that_ends_between_two_calls_is_kept_for_the_second_and_then_forgotten()
    {
        Call(Id);
        Wait(CallTime);
        scheduler.Run(started[0].Ending.SetResult);

        Assert.Same(started[0], ResultOf(Call(Id)));
        Assert.Single(started);

        Call(Id);
        Assert.Equal(2, started.Count);
    }

    [Fact]
    public void Work_that_fails_is_returned_for_the_caller_to_look_into()
    {
        var call = Call(Id);

        scheduler.Run(() => started[0].Ending.SetException(new IOException()));

        Assert.True(ResultOf(call).Ending.Task.IsFaulted);
    }

    [Fact]
    public void Cancelling_a_call_cancels_its_work_and_no_other()
    {
        using var stop = new CancellationTokenSource();
        var call = Call(Id, stop.Token);
        Call(Guid.NewGuid());

        scheduler.Run(stop.Cancel);

        Assert.True(call.IsCanceled);
        Assert.Equal([true, false], started.Select(work => work.Stop.IsCancellationRequested));
    }

    [Fact]
    public void Ending_all_cancels_every_piece_of_work()
    {
        Call(Id);
        Call(Guid.NewGuid());

        leases.EndAll();

        Assert.Equal([true, true], started.Select(work => work.Stop.IsCancellationRequested));
    }

    private Task<FakeWork> Call(Guid id, CancellationToken cancellation = default) =>
        scheduler.Start(() => leases.StartOrRenewAsync(id, Start, CallTime, cancellation));

    private FakeWork Start(CancellationToken stop)
    {
        started.Add(new FakeWork(new TaskCompletionSource(), stop));
        return started[^1];
    }

    private void Wait(TimeSpan span) => scheduler.Run(() => time.Advance(span));

    private sealed record FakeWork(TaskCompletionSource Ending, CancellationToken Stop);
}
