using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Workers;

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
    private readonly Channel<bool> nudges = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void Nudge() => nudges.Writer.TryWrite(true);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FollowMembershipAsync(stoppingToken), ReviveAsync(stoppingToken));

    private async Task FollowMembershipAsync(CancellationToken stopping)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stopping))
            Nudge();
    }

    private async Task ReviveAsync(CancellationToken stopping)
    {
        await foreach (bool _ in nudges.Reader.ReadAllAsync(stopping))
        {
            // An activation that is on its way out would answer, and then be gone.
            await Task.Delay(TransientFaults.Pause, stopping);
            try
            {
                string[] studies = await StudyRegistryGrain
                    .In(grains)
                    .ListAsync()
                    .WaitAsync(Dispatcher.Patience, stopping);
                await Task.WhenAll(
                        studies.Select(study => StudyCoordinatorGrain.Of(grains, study).StatusAsync(TimeSpan.Zero))
                    )
                    .WaitAsync(Dispatcher.Patience, stopping);
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                Telemetry.Log.Retrying(log, "revive the studies", exception.Message);
                Nudge();
            }
        }
    }
}
