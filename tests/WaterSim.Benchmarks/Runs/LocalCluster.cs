using System.Diagnostics;

namespace WaterSim.Benchmarks.Runs;

/// <summary>One-thread silos and a Redis on loopback, started by <c>deploy/local-cluster.sh</c>.</summary>
internal sealed class LocalCluster : IDisposable
{
    private const int FirstPort = 18_100;

    private static readonly string[] PortVariables = ["HTTP_PORT", "GATEWAY_PORT", "SILO_PORT", "REDIS_PORT"];

    private readonly Process script;
    private readonly int silos;

    public LocalCluster(Tool tool, int silos)
    {
        var start = new ProcessStartInfo(
            Path.GetFullPath("deploy/local-cluster.sh"),
            [$"{silos}", Path.Combine(tool.Folder, $"{Guid.NewGuid()}")]
        )
        {
            RedirectStandardOutput = true,
        };
        start.Environment["WATERSIM"] = tool.Path;
        start.Environment["THREADS"] = "1";
        foreach (var (i, name) in PortVariables.Index())
            start.Environment[name] = $"{FirstPort + (10 * i)}";
        script = Process.Start(start)!;
        this.silos = silos;

        // The script's first line ends with the gateways.
        string ready = script.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException("The cluster did not start.");
        Options = ["--cluster", ready.Split(' ')[^1]];
    }

    public static Uri Dashboard { get; } = new($"http://127.0.0.1:{FirstPort}");

    public string[] Options { get; }

    /// <summary>The silos' resident memory and processor time, together. Linux only.</summary>
    public (double Megabytes, double Seconds) Use()
    {
        var members = File.ReadAllText($"/proc/{script.Id}/task/{script.Id}/children")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(id => Process.GetProcessById(int.Parse(id)))
            .Where(child => child.ProcessName != "redis-server")
            .Take(silos)
            .ToList();
        return (
            members.Sum(silo => silo.WorkingSet64) / 1e6,
            members.Sum(silo => silo.TotalProcessorTime.TotalSeconds)
        );
    }

    public void Dispose()
    {
        using (var kill = Process.Start("sh", ["-c", $"kill {script.Id}"]))
            script.WaitForExit();
        script.Dispose();
    }
}
