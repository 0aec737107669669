using Microsoft.Extensions.Hosting;

namespace WaterSim.Cluster.Hosting;

/// <summary>Leaves Ctrl-C and SIGTERM to the command line.</summary>
internal sealed class UnmanagedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
