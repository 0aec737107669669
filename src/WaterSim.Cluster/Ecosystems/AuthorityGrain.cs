using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>
/// The water authority on every path of a block. In each step it collects its producers' offers, and tells them their
/// allocations and the prices.
/// </summary>
[Alias("water-authority")]
internal interface IAuthorityGrain : IGrainWithStringKey
{
    /// <summary>
    /// Runs for a moment, and returns the block with every actor's state, from which any silo could go on.
    /// </summary>
    [Alias("continue")]
    Task<ActorReply<JobProgress>> ContinueAsync(ForecastBlockRequest commission, CancellationToken cancellation);
}

[SiloPlacement, GrainType("water-authority")]
internal sealed class AuthorityGrain(PlanCache plans, ComputePool compute, Instruments instruments)
    : Grain,
        IAuthorityGrain
{
    // Long enough to hide the cost of saving the actors, and short enough for checkpoints and progress.
    private static readonly TimeSpan Slice = TimeSpan.FromSeconds(1);

    private Authority? authority;
    private IProducerGrain[] producers = [];

    // The block and step at which the actors stand; null while they stand at none, as after a slice that failed.
    private (int Alternative, long First, int Step)? position;

    public async Task<ActorReply<JobProgress>> ContinueAsync(
        ForecastBlockRequest commission,
        CancellationToken cancellation
    )
    {
        var job = commission.Job;
        bool isHeld = position == (job.Alternative, job.First, job.Step);
        position = null;
        try
        {
            var acting = new ActorExecutor(await plans.GetAsync(commission.Study), compute, instruments);
            authority = isHeld ? authority! : await OpenAsync(job, acting);
            var progress = await RunAsync(job, authority, acting, cancellation);
            position = progress.Rest is null ? null : (job.Alternative, job.First, authority.Step);
            return new ActorReply<JobProgress>(progress);
        }
        catch (Exception exception) when (exception is StudyFailedException or InputException)
        {
            return new ActorReply<JobProgress>(null, Failure.Of(exception, null));
        }
    }

    // Actors are large, so those of the last block are used again.
    private async Task<Authority> OpenAsync(ForecastJob job, ActorExecutor acting)
    {
        var (study, economy) = (acting.Study.Id, ((EcosystemModel)acting.Study.Plan.Model).Economy);
        producers =
        [
            .. economy.Firms.Select(
                (_, i) => GrainFactory.GetGrain<IProducerGrain>($"{this.GetPrimaryKeyString()}/{i}")
            ),
        ];
        await Task.WhenAll(
            producers.Select(
                (producer, i) => producer.OpenAsync(new ProducerAssignment(study, i, job.Paths, job.Saved?[i + 1]))
            )
        );

        var kept = authority?.Ledger.MaxPaths == job.Paths ? authority : null;
        var opened = await acting.RunAsync(() =>
        {
            var self = kept ?? new Authority(economy, job.Paths, Recording.Years);
            self.Start(job.Replicas());
            if (job.Saved is [var saved, ..])
                self.Restore(saved);
            return self;
        });
        return opened.Take();
    }

    private async Task<JobProgress> RunAsync(
        ForecastJob job,
        Authority self,
        ActorExecutor acting,
        CancellationToken cancellation
    )
    {
        long start = Stopwatch.GetTimestamp(),
            steps = acting.Study.Plan.Model.Info.Steps;
        while (await StepAsync(self, acting) is var step && step < steps)
        {
            if (
                job.MayPauseBefore(step)
                && (Stopwatch.GetElapsedTime(start) > Slice || cancellation.IsCancellationRequested)
            )
                return job.PausedAt(
                    step,
                    [(await acting.RunAsync(self.Save)).Take(), .. await AskAllAsync(producer => producer.SaveAsync())]
                );
        }

        ActorLedger[] ledgers = [self.Ledger, .. await AskAllAsync(producer => producer.LedgerAsync())];
        return (
            await acting.RunAsync(() => acting.Study.Simulate(simulator => job.Finished(ledgers, simulator)))
        ).Take();
    }

    private async Task<int> StepAsync(Authority self, ActorExecutor acting)
    {
        var conditions = new StepAnnouncement(Conditions: (await acting.RunAsync(self.Observe)).Take());
        var offers = await AskAllAsync(producer => producer.OfferAsync(conditions));
        var clearing = new StepAnnouncement(Clearing: (await acting.RunAsync(() => self.Clear(offers))).Take());
        var cash = await AskAllAsync(producer => producer.SettleAsync(clearing));
        return (await acting.RunAsync(() => self.Close(cash))).Take();
    }

    private async Task<T[]> AskAllAsync<T>(Func<IProducerGrain, Task<ActorReply<T>>> ask) =>
        Array.ConvertAll(await Task.WhenAll(producers.Select(ask)), reply => reply.Take());
}
