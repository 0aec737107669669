using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>One producer on every path of a block. It lives on its authority's silo.</summary>
[Alias("producer")]
internal interface IProducerGrain : IGrainWithStringKey
{
    [Alias("open")]
    Task OpenAsync(ProducerAssignment assignment);

    [Alias("offer")]
    Task<ActorReply<Offer[]>> OfferAsync(StepAnnouncement<Conditions> conditions);

    [Alias("settle")]
    Task<ActorReply<Cash[]>> SettleAsync(StepAnnouncement<Clearing> clearing);

    [Alias("save")]
    Task<ActorReply<byte[]>> SaveAsync();

    /// <summary>Its accounts, to be read before it is opened again.</summary>
    [Alias("ledger")]
    Task<ActorReply<ActorLedger>> LedgerAsync();
}

/// <summary>Holds a <see cref="Producer"/> between its authority's calls.</summary>
[SiloPlacement, GrainType("producer")]
internal sealed class ProducerGrain(PlanCache plans, ComputePool compute, Instruments instruments)
    : Grain,
        IProducerGrain
{
    private OpenProducer? held;

    public async Task OpenAsync(ProducerAssignment assignment)
    {
        var executor = new ActorExecutor(await plans.GetAsync(assignment.Study), compute, instruments);

        // Actors are large, so that of the last block is used again.
        var reusable = held?.Producer.Ledger.MaxPaths == assignment.Paths ? held.Producer : null;
        var opened = await executor.RunAsync(() =>
        {
            var producer = reusable
                ?? new Producer(executor.Economy, assignment.Firm, assignment.Paths, Recording.Years);
            if (assignment.Saved is { } saved)
                producer.Restore(saved);
            return producer;
        });
        held = new OpenProducer(opened, executor);
    }

    public Task<ActorReply<Offer[]>> OfferAsync(StepAnnouncement<Conditions> conditions) =>
        ActAsync(producer => producer.Offer(conditions.News));

    public Task<ActorReply<Cash[]>> SettleAsync(StepAnnouncement<Clearing> clearing) =>
        ActAsync(producer => producer.Settle(clearing.News));

    public Task<ActorReply<byte[]>> SaveAsync() => ActAsync(producer => producer.Save());

    public Task<ActorReply<ActorLedger>> LedgerAsync() => ActAsync(producer => producer.Ledger);

    private Task<ActorReply<T>> ActAsync<T>(Func<Producer, T> act)
    {
        // A grain that has lost its state fails the slice, which is then tried again from the saved one.
        var (producer, executor) = held ?? throw new InvalidOperationException("The producer has lost its state.");
        return executor.ReplyAsync(() => act(producer));
    }

    private sealed record OpenProducer(Producer Producer, ActorExecutor Executor);
}
