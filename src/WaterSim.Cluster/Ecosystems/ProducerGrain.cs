using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>One producer on every path of a block. It lives on its authority's silo.</summary>
[Alias("producer")]
internal interface IProducerGrain : IGrainWithStringKey
{
    [Alias("open")]
    Task OpenAsync(ProducerAssignment appointment);

    [Alias("offer")]
    Task<ActorReply<Offer[]>> OfferAsync(StepAnnouncement notice);

    [Alias("settle")]
    Task<ActorReply<Cash[]>> SettleAsync(StepAnnouncement notice);

    [Alias("save")]
    Task<ActorReply<byte[]>> SaveAsync();

    /// <summary>Its accounts, to be read before it is opened again.</summary>
    [Alias("ledger")]
    Task<ActorReply<ActorLedger>> LedgerAsync();
}

[SiloPlacement, GrainType("producer")]
internal sealed class ProducerGrain(PlanCache plans, ComputePool compute, Instruments instruments)
    : Grain,
        IProducerGrain
{
    private (ActorExecutor Acting, Producer Producer)? held;

    public async Task OpenAsync(ProducerAssignment appointment)
    {
        var acting = new ActorExecutor(await plans.GetAsync(appointment.Study), compute, instruments);
        var kept = held?.Producer.Ledger.MaxPaths == appointment.Paths ? held?.Producer : null;
        var restored = await acting.RunAsync(() =>
        {
            var producer = kept
                ?? new Producer(
                    ((EcosystemModel)acting.Study.Plan.Model).Economy,
                    appointment.Firm,
                    appointment.Paths,
                    Recording.Years
                );
            if (appointment.Saved is { } saved)
                producer.Restore(saved);
            return producer;
        });
        held = (acting, restored.Take());
    }

    public Task<ActorReply<Offer[]>> OfferAsync(StepAnnouncement notice) =>
        ActAsync(producer => producer.Offer(notice.Conditions!));

    public Task<ActorReply<Cash[]>> SettleAsync(StepAnnouncement notice) =>
        ActAsync(producer => producer.Settle(notice.Clearing!));

    public Task<ActorReply<byte[]>> SaveAsync() => ActAsync(producer => producer.Save());

    public Task<ActorReply<ActorLedger>> LedgerAsync() => ActAsync(producer => producer.Ledger);

    // A grain that has lost its state fails the slice, which is then tried again from the saved one.
    private Task<ActorReply<T>> ActAsync<T>(Func<Producer, T> act) =>
        held is var (acting, producer)
            ? acting.RunAsync(() => act(producer))
            : throw new InvalidOperationException("The producer has lost its state.");
}
