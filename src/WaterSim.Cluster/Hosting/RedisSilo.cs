using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using WaterSim.Cluster.Storage;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Hosting;

/// <summary>Runs one member of a cluster, from joining it to leaving it.</summary>
internal static class RedisSilo
{
    /// <summary>How long a silo may take to checkpoint its studies and leave.</summary>
    public static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(25);

    /// <summary>Serves until <paramref name="stop"/> is cancelled, and then drains.</summary>
    /// <exception cref="IOException">It cannot start, or the others have voted it out.</exception>
    public static async Task RunAsync(SiloSettings settings, CancellationToken stop)
    {
        using var store = await RedisStore.ConnectAsync(settings.Redis, stop);
        await store.JoinAsync(settings.Worker.Fingerprint.Value);

        var eviction = new Eviction();
        var host = new RedisSiloBuilder(settings, store, eviction).Build();
        var log = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("WaterSim.Silo");
        await LogRisksAsync(log, settings, store);
        await StartAsync(host, settings, stop);
        LogReady(log, settings);

        await eviction.Cause.WaitAsync(stop).EndingInAnyWay();
        if (!stop.IsCancellationRequested)
        {
            string cause = await eviction.Cause;
            throw new IOException($"This silo must stop: {cause}\nThe others carry on its studies. Start it again.");
        }

        using var deadline = new CancellationTokenSource(DrainTime);
        await host.StopAsync(deadline.Token).EndingInAnyWay();
        host.Dispose();
    }

    private static async Task LogRisksAsync(ILogger log, SiloSettings settings, RedisStore store)
    {
        foreach (string risk in await store.RisksAsync())
            log.Unsafe(risk);

        if (settings.Tls is null && !IPAddress.IsLoopback(settings.Bind))
        {
            log.Unsafe(
                $"Listening on {settings.Bind} without TLS: "
                    + "anyone who can connect can use this cluster and read its studies."
            );
        }
    }

    private static async Task StartAsync(IHost host, SiloSettings settings, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop);
        }
        catch (Exception exception) when (IsPortInUse(exception))
        {
            int?[] ports = [settings.SiloPort, settings.GatewayPort, settings.HttpPort];
            throw new IOException(
                $"One of the ports {string.Join(", ", ports.OfType<int>())} is in use on {settings.Bind}.\n"
                    + "Choose others with --silo-port, --gateway-port and --http-port.",
                exception
            );
        }
    }

    // Orleans and Kestrel each wrap it in exceptions of their own.
    private static bool IsPortInUse(Exception exception) =>
        exception.ToString().Contains(nameof(AddressInUseException), StringComparison.Ordinal);

    private static void LogReady(ILogger log, SiloSettings settings)
    {
        string scheme = settings.Tls is null ? "http" : "https";
        string dashboard = settings.HttpPort is { } httpPort ? $"{scheme}://{At(httpPort)}/" : "no port";
        var silo = At(settings.SiloPort);
        var gateway = At(settings.GatewayPort);
        log.Ready(settings.Worker.Threads, silo, gateway, dashboard);

        IPEndPoint At(int port) => new(settings.Advertise, port);
    }

    // Orleans' own handler aborts the process with a dump when the others have voted this silo out.
    private sealed class Eviction : IFatalErrorHandler
    {
        private readonly TaskCompletionSource<string> cause = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>Completes if the silo is evicted.</summary>
        public Task<string> Cause => cause.Task;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            string message = context ?? exception?.Message ?? "Orleans reported a fatal error.";
            cause.TrySetResult(message.ReplaceLineEndings(" "));
        }
    }
}
