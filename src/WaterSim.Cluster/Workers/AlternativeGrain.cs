using Orleans.Concurrency;
using Orleans.Placement;
using WaterSim.Cluster.Coordination;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Workers;

/// <summary>Gathers one alternative's statistics. Its key is the study and the alternative's number.</summary>
[Alias("alternative")]
internal interface IAlternativeGrain : IGrainWithStringKey
{
    /// <summary>
    /// Works on a request, and returns how far it has got: at the end, or after a fraction of a second. Call again to
    /// go on.
    /// </summary>
    [Alias("extend")]
    Task<PartialSample> ExtendAsync(ExtensionRequest extension, CancellationToken cancellation);
}

/// <param name="Known">The last tally that the coordinator saw, from which a new activation goes on.</param>
/// <param name="Share">
/// Replications in the round for each stream, so that a short round is cut finely enough to keep all busy.
/// </param>
[Immutable]
internal sealed record ExtensionRequest(
    Guid Ticket,
    string Study,
    Replications Request,
    PartialSample Known,
    double Share
);

/// <summary>The statistics of a request's replications before <paramref name="Next"/>.</summary>
[Immutable]
internal sealed record PartialSample(long Next, Sample Sample, Failure? Failure = null);

// Beside the coordinator, so that one dispatcher sees the whole study.
[Reentrant, PreferLocalPlacement, GrainType("alternative")]
internal sealed class AlternativeGrain(PlanCache plans, Dispatcher dispatcher) : Grain, IAlternativeGrain
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(250);

    private readonly Leases<OrderedFold> leases = new(fold => fold.Running);

    public async Task<PartialSample> ExtendAsync(ExtensionRequest extension, CancellationToken cancellation)
    {
        var study = await plans.GetAsync(extension.Study);
        var fold = await leases.AttendAsync(
            extension.Ticket,
            stop => new OrderedFold(extension, study, dispatcher, stop),
            ReportEvery,
            cancellation
        );
        try
        {
            if (fold.Running.IsCompleted)
                await fold.Running;
            return fold.Snapshot();
        }
        catch (StudyFailedException exception)
        {
            return extension.Known with { Failure = exception.Failure };
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        leases.EndAll();
        return Task.CompletedTask;
    }
}
