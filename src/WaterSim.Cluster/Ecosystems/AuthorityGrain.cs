using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Forecasting;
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
    Task<ActorReply<JobProgress>> ContinueAsync(ForecastBlockRequest request, CancellationToken cancellation);
}

/// <summary>Holds an <see cref="Authority"/> between slices, and drives its block's producer grains.</summary>
[SiloPlacement, GrainType("water-authority")]
internal sealed class AuthorityGrain(
    PlanCache plans,
    ComputePool compute,
    WorkerSettings settings,
    Instruments instruments
) : Grain, IAuthorityGrain
{
    private Authority? held;
    private IProducerGrain[] producers = [];

    // Where the actors stand; null while they stand nowhere, as after a slice that failed.
    private BlockPosition? position;

    public async Task<ActorReply<JobProgress>> ContinueAsync(
        ForecastBlockRequest request,
        CancellationToken cancellation
    )
    {
        var job = request.Job;
        bool isAlreadyThere = position == BlockPosition.Of(job);
        position = null;
        try
        {
            var executor = new ActorExecutor(await plans.GetAsync(request.Study), compute, instruments);
            if (held is null || !isAlreadyThere)
                held = await OpenAsync(job, executor);

            var progress = await RunSliceAsync(job, held, executor, cancellation);
            if (progress.Rest is ForecastJob rest)
                position = BlockPosition.Of(rest);
            return new ActorReply<JobProgress>(progress);
        }
        catch (Exception exception) when (exception is StudyFailedException or InputException)
        {
            return new ActorReply<JobProgress>(null, Failure.Of(exception, null));
        }
    }

    /// <summary>Puts every actor where the job says that it stands.</summary>
    private async Task<Authority> OpenAsync(ForecastJob job, ActorExecutor executor)
    {
        var firms = Enumerable.Range(0, executor.Economy.Firms.Length);
        producers =
        [
            .. firms.Select(firm => GrainFactory.GetGrain<IProducerGrain>($"{this.GetPrimaryKeyString()}/{firm}")),
        ];
        await Task.WhenAll(firms.Select(OpenProducerAsync));

        // Actors are large, so that of the last block is used again.
        var reusable = held?.Ledger.MaxPaths == job.Paths ? held : null;
        return await executor.RunAsync(() =>
        {
            var authority = reusable ?? new Authority(executor.Economy, job.Paths, Recording.Years);
            authority.Start(job.Replicas());
            if (job.Saved is not null)
                authority.Restore(job.Saved[0]);
            return authority;
        });

        Task OpenProducerAsync(int firm) =>
            producers[firm].OpenAsync(new ProducerAssignment(executor.Study.Id, firm, job.Paths, job.Saved?[firm + 1]));
    }

    private async Task<JobProgress> RunSliceAsync(
        ForecastJob job,
        Authority authority,
        ActorExecutor executor,
        CancellationToken cancellation
    )
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            int next = await StepAsync(authority, executor);
            if (next >= executor.Economy.Steps)
                return await FinishAsync(job, authority, executor);

            bool isTimeUp = Stopwatch.GetElapsedTime(start) > settings.ForecastSlice;
            if (job.MayPauseBefore(next) && (isTimeUp || cancellation.IsCancellationRequested))
                return job.PausedAt(next, await SaveAllAsync(authority, executor));
        }
    }

    /// <summary>
    /// The step of <see cref="Ecosystem.Simulation.PathBlock"/>, with the producers in their own grains.
    /// </summary>
    /// <returns>The number of the next step.</returns>
    private async Task<int> StepAsync(Authority authority, ActorExecutor executor)
    {
        var conditions = new StepAnnouncement<Conditions>(await executor.RunAsync(authority.Observe));
        var offers = await AskProducersAsync(producer => producer.OfferAsync(conditions));
        var clearing = new StepAnnouncement<Clearing>(await executor.RunAsync(() => authority.Clear(offers)));
        var cash = await AskProducersAsync(producer => producer.SettleAsync(clearing));
        return await executor.RunAsync(() => authority.Close(cash));
    }

    private async Task<byte[][]> SaveAllAsync(Authority authority, ActorExecutor executor)
    {
        byte[] own = await executor.RunAsync(authority.Save);
        byte[][] ofProducers = await AskProducersAsync(producer => producer.SaveAsync());
        return [own, .. ofProducers];
    }

    private async Task<JobProgress> FinishAsync(ForecastJob job, Authority authority, ActorExecutor executor)
    {
        var ofProducers = await AskProducersAsync(producer => producer.LedgerAsync());
        ActorLedger[] ledgers = [authority.Ledger, .. ofProducers];
        return await executor.RunAsync(() => executor.Study.Simulate(simulator => job.Finished(ledgers, simulator)));
    }

    private async Task<T[]> AskProducersAsync<T>(Func<IProducerGrain, Task<ActorReply<T>>> ask)
    {
        var replies = await Task.WhenAll(producers.Select(ask));
        return Array.ConvertAll(replies, reply => reply.ValueOrThrow());
    }

    private sealed record BlockPosition(int Alternative, long FirstPath, int Step)
    {
        public static BlockPosition Of(ForecastJob job) => new(job.Alternative, job.First, job.Step);
    }
}
