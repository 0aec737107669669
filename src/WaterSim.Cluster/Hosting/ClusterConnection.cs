using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Hosting;

/// <summary>A client's connection to a cluster. It knows only gateways, so analysts need no access to Redis.</summary>
internal sealed class ClusterConnection(IHost host) : IAsyncDisposable
{
    private static readonly TimeSpan TimeToConnect = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan TimeToDisconnect = TimeSpan.FromSeconds(2);

    public StudyClient Studies { get; } = new(host.Services.GetRequiredService<IClusterClient>(), isShared: true);

    public static async Task<ClusterConnection> OpenAsync(ClusterAddress address, CancellationToken cancellation)
    {
        var gateways = await address.ResolveAsync(cancellation);
        var tls = address.Certificates is null ? null : MutualTls.Load(address.Certificates, Certificates.Client);
        var host = BuildHost(gateways, tls);
        try
        {
            await host.StartAsync(cancellation).WaitAsync(TimeToConnect, cancellation);
            return new ClusterConnection(host);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            host.Dispose();
            string advice = tls is null
                ? "If it uses mutual TLS, add --tls DIR."
                : "Check that these certificates are from that cluster's authority.";
            throw new IOException(
                $"No silo at {address.Gateways} accepted the connection.\n"
                    + $"Check that one is running, and that this is its gateway port. {advice}",
                exception
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync().WaitAsync(TimeToDisconnect).EndingInAnyWay();
        host.Dispose();
    }

    private static IHost BuildHost(IPEndPoint[] gateways, MutualTls? tls)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, UnmanagedLifetime>().AddWaterSimMessages();
        builder.UseOrleansClient(client =>
        {
            client.UseStaticClustering(gateways);
            client.Configure<ClusterOptions>(SiloServices.NameCluster);
            client.Configure<ClientMessagingOptions>(options =>
                options.MaxMessageBodySize = SiloServices.MaxMessageBytes
            );
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.AddOutgoingGrainCallFilter<NoManifest>();
            if (tls is not null)
                client.UseTls(tls.Configure);
        });
        return builder.Build();
    }
}
