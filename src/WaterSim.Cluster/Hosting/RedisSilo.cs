using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Dashboard;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;

namespace WaterSim.Cluster.Hosting;

/// <summary>One member of a cluster, with Orleans' Redis providers for membership, state and reminders.</summary>
internal static class RedisSilo
{
    /// <summary>How long a silo may take to checkpoint its studies and leave.</summary>
    public static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(25);

    /// <summary>Serves until <paramref name="stop"/> is cancelled, and then drains.</summary>
    public static async Task RunAsync(SiloSettings settings, CancellationToken stop)
    {
        using var store = await RedisStore.ConnectAsync(settings.Redis, stop);
        await store.JoinAsync(settings.Worker.Fingerprint.Value);

        var eviction = new Eviction();
        var host = Build(settings, store, eviction);
        var log = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("WaterSim.Silo");
        foreach (string risk in await store.RisksAsync())
            log.Unsafe(risk);
        if (settings.Tls is null && !IPAddress.IsLoopback(settings.Bind))
            log.Unsafe(
                $"Listening on {settings.Bind} without TLS: anyone who can connect can use this cluster and read its studies."
            );

        await StartAsync(host, settings, stop);
        string dashboard = settings.HttpPort is { } port
            ? $"{(settings.Tls is null ? "http" : "https")}://{new IPEndPoint(settings.Advertise, port)}/"
            : "no port";
        log.Ready(
            settings.Worker.Threads,
            new IPEndPoint(settings.Advertise, settings.SiloPort),
            new IPEndPoint(settings.Advertise, settings.GatewayPort),
            dashboard
        );

        await ((Task)eviction.Happened).WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
            throw new IOException(
                $"This silo must stop: {await eviction.Happened}\nThe others carry on its studies. Start it again."
            );

        using var deadline = new CancellationTokenSource(DrainTime);
        await host.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    private static async Task StartAsync(IHost host, SiloSettings settings, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop);
        }
        catch (Exception exception)
            when (exception.ToString().Contains(nameof(AddressInUseException), StringComparison.Ordinal))
        {
            string ports = string.Join(
                ", ",
                new[] { settings.SiloPort, settings.GatewayPort, settings.HttpPort }.OfType<int>()
            );
            throw new IOException(
                $"One of the ports {ports} is in use on {settings.Bind}.\nChoose others with --silo-port, --gateway-port and --http-port.",
                exception
            );
        }
    }

    private static IHost Build(SiloSettings settings, RedisStore store, Eviction eviction)
    {
        if (settings.HttpPort is not { } port)
        {
            var plain = Host.CreateEmptyApplicationBuilder(null);
            Configure(plain, settings, store, eviction);
            return plain.Build();
        }

        // The empty builder reads no variables or files, so nothing but our settings can open a port.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Configure(builder, settings, store, eviction);
        builder.Services.AddRoutingCore();
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => kestrel.Listen(settings.Bind, port, listener =>
                {
                    if (settings.Tls is { } tls)
                        listener.UseHttps(tls.Own);
                }));
        var web = builder.Build();
        HttpEndpoints.Map(web, settings);
        return web;
    }

    private static void Configure(
        IHostApplicationBuilder builder,
        SiloSettings settings,
        RedisStore store,
        Eviction eviction
    )
    {
        ConfigureLogging(builder.Logging, settings.LogsJson);
        builder.Services.AddSingleton<IHostLifetime, UnmanagedLifetime>().AddSingleton<IFatalErrorHandler>(eviction);
        builder.AddTelemetry(settings.Exporters | (settings.HttpPort is null ? Exporter.None : Exporter.Prometheus));
        builder.UseOrleans(silo =>
        {
            var shared = Task.FromResult((store.Connection, IsShared: true));
            silo.UseRedisClustering(redis =>
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (settings.Redis, _ => shared)
            );
            silo.UseRedisReminderService(redis =>
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (settings.Redis, _ => shared)
            );
            silo.AddRedisGrainStorageAsDefault(redis =>
            {
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (settings.Redis, _ => shared);
                (redis.GrainStorageSerializer, redis.DeleteStateOnClear) = (new StateFormat(), true);
            });
            silo.Configure<ClusterOptions>(cluster =>
                cluster.ClusterId = cluster.ServiceId = ClusterConnection.ClusterName
            );
            silo.Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (
                    settings.Advertise,
                    settings.SiloPort,
                    settings.GatewayPort
                );
                endpoints.SiloListeningEndpoint = new IPEndPoint(settings.Bind, settings.SiloPort);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(settings.Bind, settings.GatewayPort);
            });

            silo.Configure<ClusterMembershipOptions>(membership =>
            {
                // A new silo waits for members that were killed until their heartbeats are stale: 90 s at Orleans' own
                // period.
                membership.IAmAliveTablePublishTimeout = membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);

                // A machine that freezes or loses power closes no connection, and is voted out only after three of
                // these: a minute by default.
                membership.MaxProbeTimeout = TimeSpan.FromSeconds(8);
            });
            if (settings.Tls is { } tls)
                silo.UseTls(tls.Configure);
            silo.AddWaterSim(settings.Worker);
        });
        builder.Services.AddHostedService(services => services.GetRequiredService<StudyResumer>());
    }

    private static void ConfigureLogging(ILoggingBuilder logging, bool json)
    {
        // Orleans reports each lost message at length, and our own lines say what matters of that.
        bool isDebugging = Environment.GetEnvironmentVariable("WATERSIM_DEBUG") is not null;
        logging
            .SetMinimumLevel(isDebugging ? LogLevel.Warning : LogLevel.Critical)
            .AddFilter("WaterSim", LogLevel.Information);
        const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        if (json)
            logging.AddJsonConsole(console => (console.TimestampFormat, console.UseUtcTimestamp) = (Timestamp, true));
        else
            logging.AddSimpleConsole(console =>
                (console.TimestampFormat, console.UseUtcTimestamp, console.SingleLine) = (Timestamp + " ", true, true)
            );
    }

    // Orleans' own handler aborts the process with a dump when the others have voted this silo out.
    private sealed class Eviction : IFatalErrorHandler
    {
        private readonly TaskCompletionSource<string> happened = new(
            TaskCreationOptions.RunContinuationsAsynchronously
        );

        public Task<string> Happened => happened.Task;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            happened.TrySetResult(
                (context ?? exception?.Message ?? "Orleans reported a fatal error.").ReplaceLineEndings(" ")
            );
    }
}
