using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Security;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Hosting;

/// <param name="Gateways">HOST:PORT, separated by commas.</param>
/// <param name="Certificates">The folder of the client's certificate; null for no TLS.</param>
internal sealed record ClusterAddress(string Gateways, string? Certificates = null);

/// <summary>A client's connection to a cluster. It knows only gateways, so analysts need no access to Redis.</summary>
internal sealed class ClusterConnection(IHost host) : IAsyncDisposable
{
    public const string ClusterName = "watersim";

    public StudyClient Studies { get; } = new(host.Services.GetRequiredService<IClusterClient>(), isShared: true);

    public static async Task<ClusterConnection> OpenAsync(ClusterAddress address, CancellationToken cancellation)
    {
        var gateways = await Task.WhenAll(
            address
                .Gateways.Split(',', StringSplitOptions.TrimEntries)
                .Select(gateway => ResolveAsync(gateway, cancellation))
        );
        var tls = address.Certificates is null ? null : MutualTls.Load(address.Certificates, Certificates.Client);

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, UnmanagedLifetime>().AddWaterSimMessages();
        builder.UseOrleansClient(client =>
        {
            client.UseStaticClustering([.. gateways.SelectMany(endpoints => endpoints)]);
            client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterName);
            client.Configure<ClientMessagingOptions>(options =>
                options.MaxMessageBodySize = SiloServices.MaxMessageBytes
            );
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.AddOutgoingGrainCallFilter<NoManifest>();
            if (tls is not null)
                client.UseTls(tls.Configure);
        });

        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).WaitAsync(TimeSpan.FromSeconds(20), cancellation);
            return new ClusterConnection(host);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            host.Dispose();
            string advice = tls is null
                ? "If it uses mutual TLS, add --tls DIR."
                : "Check that these certificates are from that cluster's authority.";
            throw new IOException(
                $"No silo at {address.Gateways} accepted the connection.\nCheck that one is running, and that this is its gateway port. {advice}",
                exception
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync()
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    private static async Task<IEnumerable<IPEndPoint>> ResolveAsync(string gateway, CancellationToken cancellation)
    {
        int colon = gateway.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(gateway[(colon + 1)..], out ushort port) || port == 0)
            throw new InputException(
                new Location("--cluster"),
                $"\"{gateway}\" is not a host and a port.",
                "Write it as localhost:30000."
            );
        try
        {
            var addresses = await Dns.GetHostAddressesAsync(gateway[..colon].Trim('[', ']'), cancellation);
            var version4 = addresses.Where(ip => ip.AddressFamily == AddressFamily.InterNetwork).ToList();
            return (version4.Count > 0 ? version4 : [.. addresses]).Select(ip => new IPEndPoint(ip, port));
        }
        catch (Exception exception) when (exception is SocketException or ArgumentException)
        {
            throw new InputException(
                new Location("--cluster"),
                $"The host \"{gateway[..colon]}\" cannot be found.",
                "Check its name."
            );
        }
    }
}
