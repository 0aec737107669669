using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Tests.Dispatching;

/// <summary>
/// Each replication's output is its own number, and is kept, so a sample shows the order of its folding.
/// </summary>
public sealed class OrderedFoldTests : IDisposable
{
    // At this speed every batch is one replication.
    private const double Slow = 10;

    private readonly FakeCluster cluster = new();

    private List<WorkerCall> Calls => cluster.Calls;

    [Fact]
    public void A_batch_that_arrives_early_waits_for_those_before_it()
    {
        var fold = Start(Request(to: 3));

        Answer(Calls[1]);
        Answer(Calls[2]);
        Assert.Equal(0, fold.Snapshot().Next);
        Assert.Empty(Folded(fold));

        Answer(Calls[0]);
        Assert.True(fold.Running.IsCompletedSuccessfully);
        Assert.Equal(3, fold.Snapshot().Next);
        Assert.Equal([0, 1, 2], Folded(fold));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_replication_is_folded_once_and_in_order_whatever_the_arrivals_and_the_batches(int seed)
    {
        var random = new Random(seed);
        cluster.Join(threads: 3);
        var fold = Start(Request(to: 2000));

        while (!fold.Running.IsCompleted)
        {
            var open = Calls.FindAll(call => call.IsOpen);
            Answer(open[random.Next(open.Count)], secondsEach: 0.001 + (0.01 * random.NextDouble()));
        }

        Assert.Equal(Enumerable.Range(0, 2000).Select(number => (double)number), Folded(fold));
        Assert.True(Calls.DistinctBy(call => BatchOf(call).To - BatchOf(call).From).Count() > 3);
    }

    [Fact]
    public void It_goes_on_from_a_known_sample_and_changes_neither_that_nor_a_snapshot()
    {
        var request = Request(to: 4);
        var known = new PartialSample(2, request.EmptySample(1));
        request.Fold(known.Sample, [0, 1]);
        var fold = Start(request, known);

        Answer(Calls[0]);
        var snapshot = fold.Snapshot();
        Answer(Calls[1]);

        Assert.Equal([0, 1], known.Sample.Kept[0]);
        Assert.Equal([0, 1, 2], snapshot.Sample.Kept[0]);
        Assert.Equal([0, 1, 2, 3], Folded(fold));
    }

    [Fact]
    public void Only_so_many_batches_pile_up_behind_a_late_one()
    {
        var fold = Start(Request(to: 1000));
        var late = Calls[0];

        while (Calls.Find(call => call != late && call.IsOpen) is { } prompt)
            Answer(prompt);
        int piledUp = Calls.Count;
        Answer(late);

        Assert.Equal(OrderedFold.MaxUnfoldedPerStream * cluster.Dispatcher.Streams, piledUp);
        Assert.Equal(piledUp, fold.Snapshot().Next);
        Assert.Equal(piledUp + cluster.Dispatcher.Streams, Calls.Count);
    }

    [Fact]
    public void A_batch_whose_silo_was_lost_is_folded_once_though_both_copies_come_back()
    {
        cluster.Join();
        var fold = Start(Request(to: 2));
        Answer(Calls[1]);

        cluster.Wait(Dispatcher.ResponseTimeout);
        Answer(Calls[2]);
        Answer(Calls[0]);

        Assert.Equal([0, 1], Folded(fold));
    }

    [Fact]
    public void Of_two_faults_that_of_the_earlier_replication_is_reported_though_it_comes_later()
    {
        var fold = Start(Request(to: 2));

        Fail(Calls[1], "second");
        Fail(Calls[0], "first");

        Assert.Contains("first", Assert.IsType<StudyFailedException>(fold.Running.Exception?.InnerException).Message);
    }

    [Fact]
    public void Cancelling_stops_it_and_keeps_what_was_folded()
    {
        using var stop = new CancellationTokenSource();
        var fold = Start(Request(to: 1000), cancellation: stop.Token);
        Answer(Calls[0]);

        cluster.Scheduler.Run(stop.Cancel);

        Assert.True(fold.Running.IsCanceled);
        Assert.Equal([0], Folded(fold));
    }

    public void Dispose() => cluster.Dispose();

    private static Replications Request(long to) => new(0, [], 1, false, 0, to) { Keep = [0] };

    private static Replications BatchOf(WorkerCall call) => Assert.IsType<Replications>(call.Request.Part);

    private static List<double> Folded(OrderedFold fold) => fold.Snapshot().Sample.Kept[0];

    private OrderedFold Start(
        Replications request,
        PartialSample? known = null,
        CancellationToken cancellation = default
    )
    {
        known ??= new PartialSample(request.From, request.EmptySample(1));
        var extension = new ExtensionRequest(Guid.NewGuid(), "study", request, known, Share: request.To);
        var sizer = new BatchSizer(new ModelInfo { Outputs = [new Output("number")], Steps = 1 });
        return cluster.Scheduler.Start(() => new OrderedFold(extension, sizer, cluster.Dispatcher, cancellation));
    }

    private void Answer(WorkerCall call, double secondsEach = Slow)
    {
        var batch = BatchOf(call);
        var numbers = Enumerable.Range((int)batch.From, (int)(batch.To - batch.From));
        double[] observations = [.. numbers.Select(number => (double)number)];
        cluster.Answer(
            call,
            new WorkResult { Observations = observations, Seconds = secondsEach * observations.Length }
        );
    }

    private void Fail(WorkerCall call, string message) =>
        cluster.Answer(call, new WorkResult { Failure = new Failure([Diagnostic.Error(null, message, null)], true) });
}
