namespace WaterSim.Cluster.Workers;

[Alias("errand-runner")]
internal interface IWorkRequestGrain : IGrainWithStringKey
{
    /// <summary>Null if the errand is still under way: call again.</summary>
    [Alias("run")]
    Task<WorkResult?> RunAsync(WorkRequest errand, CancellationToken cancellation);
}
