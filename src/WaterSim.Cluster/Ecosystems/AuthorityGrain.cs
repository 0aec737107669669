using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>The water authority on every path of a block. In each step it collects its producers' offers, and tells them their allocations and the prices.</summary>
[Alias("water-authority")]
internal interface IAuthorityGrain : IGrainWithStringKey
{
    /// <summary>Runs for a moment, and returns the block with every actor's state, from which any silo could go on.</summary>
    [Alias("continue")]
    Task<Reply<JobProgress>> ContinueAsync(Commission commission, CancellationToken cancellation);
}

[SiloPlacement, GrainType("water-authority")]
internal sealed class AuthorityGrain(PlanCache plans, ComputePool compute, Instruments instruments) : Grain, IAuthorityGrain
{
    // Long enough to hide the cost of saving the actors, and short enough for checkpoints and progress.
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(500);

    private Session? paused;

    public async Task<Reply<JobProgress>> ContinueAsync(Commission commission, CancellationToken cancellation)
    {
        // Until the slice ends well, the actors' state is no job's.
        (var session, paused) = (paused, null);
        try
        {
            var (job, acting) = (commission.Job, new Acting(await plans.GetAsync(commission.Study), compute, instruments));
            if (session is null || (session.Job.Alternative, session.Job.First, session.Job.Step) != (job.Alternative, job.First, job.Step))
                session = await OpenAsync(job, acting);

            var progress = await RunAsync(session, acting, cancellation);
            paused = progress.Rest is ForecastJob rest ? session with { Job = rest with { Saved = null } } : null;
            return new Reply<JobProgress>(progress);
        }
        catch (Exception exception) when (exception is StudyFailedException or InputException)
        {
            return new Reply<JobProgress>(null, Failure.Of(exception, null));
        }
    }

    private static async Task<JobProgress> RunAsync(Session session, Acting acting, CancellationToken cancellation)
    {
        var (job, authority, producers) = session;
        long start = Stopwatch.GetTimestamp(), steps = acting.Study.Plan.Model.Info.Steps;
        do
        {
            var news = new Notice(Conditions: (await acting.RunAsync(authority.Observe)).Take());
            var offers = await AskAll(producer => producer.OfferAsync(news));
            news = new Notice(Clearing: (await acting.RunAsync(() => authority.Clear(offers))).Take());
            var cash = await AskAll(producer => producer.SettleAsync(news));
            (await acting.RunAsync(() => authority.Close(cash))).Take();
        }
        while (authority.Step < steps && Stopwatch.GetElapsedTime(start) < Slice && !cancellation.IsCancellationRequested);

        byte[][] saved = await AskAll(producer => producer.SaveAsync(isLast: authority.Step == steps));
        return (await acting.RunAsync(() => acting.Study.Simulate(simulator => job.After(authority.Step, [authority.Save(), .. saved], simulator)))).Take();

        async Task<T[]> AskAll<T>(Func<IProducerGrain, Task<Reply<T>>> ask) => Array.ConvertAll(await Task.WhenAll(producers.Select(ask)), reply => reply.Take());
    }

    private async Task<Session> OpenAsync(ForecastJob job, Acting acting)
    {
        var (study, economy) = (acting.Study.Plan.Id, ((EcosystemModel)acting.Study.Plan.Model).Economy);
        IProducerGrain[] producers = [.. economy.Firms.Select((_, i) => GrainFactory.GetGrain<IProducerGrain>($"{this.GetPrimaryKeyString()}/{i}"))];
        await Task.WhenAll(producers.Select((producer, i) => producer.OpenAsync(new Appointment(study, i, job.Paths, job.Saved?[i + 1]))));
        var authority = await acting.RunAsync(() =>
        {
            var restored = new Authority(economy, job.Paths, Recording.Years);
            restored.Start(job.Replicas());
            if (job.Saved is [var saved, ..])
                restored.Restore(saved);
            return restored;
        });
        return new Session(job, authority.Take(), producers);
    }

    /// <param name="Job">Where the actors stood when the slice began.</param>
    private sealed record Session(ForecastJob Job, Authority Authority, IProducerGrain[] Producers);
}
