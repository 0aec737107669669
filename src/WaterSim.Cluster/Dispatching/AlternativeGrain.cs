using Orleans.Concurrency;
using Orleans.Placement;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Dispatching;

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

/// <summary>
/// Runs an <see cref="OrderedFold"/> under a lease. It lives beside the coordinator, so that one dispatcher sees the
/// whole study.
/// </summary>
[Reentrant, PreferLocalPlacement, GrainType("alternative")]
internal sealed class AlternativeGrain(PlanCache plans, Dispatcher dispatcher, TimeProvider time)
    : Grain,
        IAlternativeGrain
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(250);

    private readonly Leases<OrderedFold> leases = new(fold => fold.Running, time);

    public async Task<PartialSample> ExtendAsync(ExtensionRequest extension, CancellationToken cancellation)
    {
        var study = await plans.GetAsync(extension.Study);
        var fold = await leases.StartOrRenewAsync(extension.Id, StartFold, ReportEvery, cancellation);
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

        OrderedFold StartFold(CancellationToken stop) => new(extension, study.BatchSizer, dispatcher, stop);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        leases.EndAll();
        return Task.CompletedTask;
    }
}
