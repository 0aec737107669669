using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace WaterSim.Cli.Tests.Clusters;

/// <summary>A Redis server and silo processes of a test's own, on loopback.</summary>
internal sealed class RealCluster : IDisposable
{
    // Below the range that the system hands out, so that no outgoing connection takes one while a silo is down.
    private static int lastPort = 20_000 + (Environment.ProcessId % 40 * 250);

    private readonly string[] redisOptions;
    private readonly int redisPort = FreePort();
    private Process? redis;

    /// <param name="redisOptions">"{port}" stands for its port.</param>
    public RealCluster(params string[] redisOptions)
    {
        Programs.Require("redis-server");
        this.redisOptions = redisOptions;
        Here = new Workspace();
    }

    public Workspace Here { get; }

    public List<Silo> Silos { get; } = [];

    /// <summary>What every silo, living or dead, has logged.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    public string Redis => $"127.0.0.1:{redisPort}";

    public string Gateways => string.Join(',', Silos.Select(silo => $"127.0.0.1:{silo.GatewayPort}"));

    public static int FreePort()
    {
        while (true)
        {
            using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
            if (Record.Exception(probe.Start) is null)
                return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
    }

    public void StartRedis()
    {
        string[] arguments =
        [
            "--bind",
            "127.0.0.1",
            "--port",
            $"{redisPort}",
            "--dir",
            Here.Folder,
            "--appendonly",
            "yes",
            "--save",
            "",
            .. redisOptions.Select(option => option.Replace("{port}", $"{redisPort}")),
        ];
        redis = Process.Start(new ProcessStartInfo("redis-server", arguments) { RedirectStandardOutput = true })!;
        string? line;
        do
        {
            line = redis.StandardOutput.ReadLine();
            Assert.NotNull(line);
        } while (!line.Contains("Ready to accept"));

        _ = redis.StandardOutput.ReadToEndAsync();
    }

    public void KillRedis()
    {
        redis?.Kill();
        redis?.WaitForExit();
        redis?.Dispose();
        redis = null;
    }

    /// <summary>Starts silos on new ports, and returns when they are ready.</summary>
    public Silo AddSilos(int count = 1, params string[] options)
    {
        if (redis is null)
            StartRedis();
        var added = Enumerable.Range(0, count).Select(_ => StartSilo(options)).ToList();
        foreach (var silo in added)
            Await(
                () =>
                    silo.Process.HasExited
                    || Log.Any(line => line.Contains("Silo ready") && line.Contains(silo.Address)),
                "a silo to start"
            );
        Assert.False(added.Any(silo => silo.Process.HasExited), string.Join('\n', Log));
        Silos.AddRange(added);
        return added[0];
    }

    public void Kill(Silo silo)
    {
        silo.Process.Kill();
        silo.Process.WaitForExit();
        Silos.Remove(silo);
    }

    public Ran Run(params string[] arguments) => Here.RunProcess([.. arguments, "--cluster", Gateways]);

    public void Await(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(4))
                Assert.Fail($"Gave up waiting for {what}.\n{string.Join('\n', Log.TakeLast(60))}");
        }
    }

    public void Dispose()
    {
        KillRedis();
        Here.Dispose();
    }

    private Silo StartSilo(string[] options)
    {
        int port = FreePort();
        int gateway = FreePort();
        int http = FreePort();
        string[] store = options.Contains("--redis") ? [] : ["--redis", Redis];
        var process = Here.Start([
            "silo",
            .. store,
            "--silo-port",
            $"{port}",
            "--gateway-port",
            $"{gateway}",
            "--http-port",
            $"{http}",
            "--threads",
            "1",
            "--checkpoint-seconds",
            "0.2",
            .. options,
        ]);
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return new Silo(process, $"127.0.0.1:{port}", gateway, http);

        void Keep(object sender, DataReceivedEventArgs line) => Log.Enqueue($"[{port}] {line.Data}");
    }

    internal sealed record Silo(Process Process, string Address, int GatewayPort, int HttpPort);
}
