using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Orleans.Configuration;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Dashboard;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// Puts together the host of a cluster's member: Orleans with its Redis providers for membership, state and reminders,
/// the log, and the HTTP port if there is one.
/// </summary>
internal sealed class RedisSiloBuilder(SiloSettings settings, RedisStore store, IFatalErrorHandler onEviction)
{
    private const string TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";

    // The empty builders read no variables or files, so nothing but our settings can open a port.
    public IHost Build() => settings.HttpPort is { } port ? BuildWithHttp(port) : BuildWithoutHttp();

    private static void ConfigureMembership(ClusterMembershipOptions membership)
    {
        // A new silo waits for members that were killed until their heartbeats are stale: 90 s at Orleans' own period.
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);

        // A machine that freezes or loses power closes no connection, and is voted out only after three of these: a
        // minute by default.
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(8);
    }

    private static void UseJsonLines(JsonConsoleFormatterOptions console)
    {
        console.TimestampFormat = TimestampFormat;
        console.UseUtcTimestamp = true;
    }

    private static void UseTextLines(SimpleConsoleFormatterOptions console)
    {
        console.TimestampFormat = TimestampFormat + " ";
        console.UseUtcTimestamp = true;
        console.SingleLine = true;
    }

    private IHost BuildWithoutHttp()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        Configure(builder, settings.Exporters);
        return builder.Build();
    }

    private IHost BuildWithHttp(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Configure(builder, settings.Exporters | Exporter.Prometheus);
        builder.Services.AddRoutingCore();
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(settings.Bind, port, ConfigureListener));

        var web = builder.Build();
        HttpEndpoints.Map(web, settings);
        return web;
    }

    private void ConfigureListener(ListenOptions listener)
    {
        if (settings.Tls is { } tls)
            listener.UseHttps(tls.Own);
    }

    private void Configure(IHostApplicationBuilder builder, Exporter exporters)
    {
        ConfigureLogging(builder.Logging);
        builder.Services.AddSingleton<IHostLifetime, UnmanagedLifetime>();
        builder.Services.AddSingleton(onEviction);
        builder.AddTelemetry(exporters);
        builder.UseOrleans(ConfigureSilo);
        builder.Services.AddHostedService(services => services.GetRequiredService<StudyResumer>());
    }

    private void ConfigureLogging(ILoggingBuilder logging)
    {
        // Orleans reports each lost message at length, and our own lines say what matters of that.
        bool isDebugging = Environment.GetEnvironmentVariable("WATERSIM_DEBUG") is not null;
        logging.SetMinimumLevel(isDebugging ? LogLevel.Warning : LogLevel.Critical);
        logging.AddFilter("WaterSim", LogLevel.Information);
        if (settings.LogsJson)
            logging.AddJsonConsole(UseJsonLines);
        else
            logging.AddSimpleConsole(UseTextLines);
    }

    private void ConfigureSilo(ISiloBuilder silo)
    {
        UseRedis(silo);
        silo.Configure<ClusterOptions>(SiloServices.NameCluster);
        silo.Configure<EndpointOptions>(ConfigureEndpoints);
        silo.Configure<ClusterMembershipOptions>(ConfigureMembership);
        if (settings.Tls is { } tls)
            silo.UseTls(tls.Configure);
        silo.AddWaterSim(settings.Worker);
    }

    // All three providers share the store's one connection.
    private void UseRedis(ISiloBuilder silo)
    {
        var connection = Task.FromResult((store.Connection, IsShared: true));
        silo.UseRedisClustering(redis =>
        {
            redis.ConfigurationOptions = settings.Redis;
            redis.CreateMultiplexer = _ => connection;
        });
        silo.UseRedisReminderService(redis =>
        {
            redis.ConfigurationOptions = settings.Redis;
            redis.CreateMultiplexer = _ => connection;
        });
        silo.AddRedisGrainStorageAsDefault(redis =>
        {
            redis.ConfigurationOptions = settings.Redis;
            redis.CreateMultiplexer = _ => connection;
            redis.GrainStorageSerializer = new StateFormat();
            redis.DeleteStateOnClear = true;
        });
    }

    private void ConfigureEndpoints(EndpointOptions endpoints)
    {
        endpoints.AdvertisedIPAddress = settings.Advertise;
        endpoints.SiloPort = settings.SiloPort;
        endpoints.GatewayPort = settings.GatewayPort;
        endpoints.SiloListeningEndpoint = new IPEndPoint(settings.Bind, settings.SiloPort);
        endpoints.GatewayListeningEndpoint = new IPEndPoint(settings.Bind, settings.GatewayPort);
    }
}
