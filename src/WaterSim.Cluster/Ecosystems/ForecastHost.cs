using WaterSim.Cluster.Workers;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>Gives each block of a forecast to an authority grain. Blocks are spread over the silos, and each block's actors share one.</summary>
internal sealed class ForecastHost(IGrainFactory grains, Dispatcher dispatcher) : IJobHost
{
    public bool Hosts(Job job) => job is ForecastJob;

    public int? Year(Job job) => job is ForecastJob block ? (block.Step / block.StepsPerYear) + 1 : null;

    public async Task<JobProgress> ContinueAsync(string study, int place, Job job, CancellationToken cancellation)
    {
        var silos = dispatcher.Silos;
        var silo = silos[place % silos.Count];
        var authority = grains.GetGrain<IAuthorityGrain>(SiloPlacement.Key(silo, $"{study}/{place}"));
        var slice = authority.ContinueAsync(new Commission(study, (ForecastJob)job), cancellation);

        // A slice takes as long as its slowest step, so it is given up only when its silo has dropped out.
        while (await Task.WhenAny(slice, Task.Delay(Transient.Pause, cancellation)) != slice)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!dispatcher.Silos.Contains(silo))
                throw new TimeoutException($"Silo {silo} has stopped answering.");
        }

        return (await slice).Take();
    }
}
