using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Telemetry;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// Wakes unfinished studies when this silo starts and whenever membership changes, so that they go on with no client
/// attached. A reminder is only the backstop, since it ticks once a minute at best.
/// </summary>
internal sealed class StudyResumer(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILogger<StudyResumer> log
) : BackgroundService
{
    // Requests that come while one is waiting are the same request.
    private readonly Channel<bool> requests = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void RequestResume() => requests.Writer.TryWrite(true);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FollowMembershipAsync(stoppingToken), ServeRequestsAsync(stoppingToken));

    private async Task FollowMembershipAsync(CancellationToken stopping)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stopping))
            RequestResume();
    }

    private async Task ServeRequestsAsync(CancellationToken stopping)
    {
        await foreach (bool _ in requests.Reader.ReadAllAsync(stopping))
        {
            // An activation that is on its way out would answer, and then be gone.
            await Task.Delay(TransientFaults.RetryDelay, stopping);
            try
            {
                await ResumeAllAsync(stopping);
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                log.Retrying("revive the studies", exception.Message);
                RequestResume();
            }
        }
    }

    // Any call activates a coordinator, which then goes on by itself.
    private async Task ResumeAllAsync(CancellationToken stopping)
    {
        var registry = StudyRegistryGrain.In(grains);
        string[] studies = await registry.ListAsync().WaitAsync(Dispatcher.ResponseTimeout, stopping);
        var calls = studies.Select(study => StudyCoordinatorGrain.Of(grains, study).StatusAsync(TimeSpan.Zero));
        await Task.WhenAll(calls).WaitAsync(Dispatcher.ResponseTimeout, stopping);
    }
}
