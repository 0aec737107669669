using WaterSim.Cluster.Dispatching;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>
/// Gives each block of a forecast to an authority grain. A block takes one of the cluster's streams, and all its actors
/// live on that stream's silo.
/// </summary>
internal sealed class ForecastHost(IGrainFactory grains, Dispatcher dispatcher) : IJobHost
{
    public bool Hosts(Job job) => job is ForecastJob;

    public int? Year(Job job) => job is ForecastJob block ? (block.Step / block.StepsPerYear) + 1 : null;

    public async Task<JobProgress> ContinueAsync(string study, Job job, CancellationToken cancellation)
    {
        var stream = await dispatcher.AcquireAsync(study, cancellation);
        try
        {
            var authority = grains.GetGrain<IAuthorityGrain>($"{stream.Key}/{study}");
            var slice = authority.ContinueAsync(new ForecastBlockRequest(study, (ForecastJob)job), cancellation);

            // A slice takes as long as its slowest year, so it is given up only when its silo has dropped out.
            while (await Task.WhenAny(slice, Task.Delay(TransientFaults.RetryDelay, cancellation)) != slice)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!dispatcher.Silos.Contains(stream.Silo))
                    throw new TimeoutException($"Silo {stream.Silo} has stopped answering.");
            }

            var reply = await slice;
            return reply.ValueOrThrow();
        }
        finally
        {
            dispatcher.Release(stream);
        }
    }
}
