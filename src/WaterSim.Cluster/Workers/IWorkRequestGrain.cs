namespace WaterSim.Cluster.Workers;

/// <summary>A grain that does work requests on its own silo.</summary>
[Alias("errand-runner")]
internal interface IWorkRequestGrain : IGrainWithStringKey
{
    /// <summary>Null if the work is still under way: call again.</summary>
    [Alias("run")]
    Task<WorkResult?> RunAsync(WorkRequest request, CancellationToken cancellation);
}
