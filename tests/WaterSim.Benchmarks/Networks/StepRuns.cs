using System.Diagnostics;
using System.Text.Json;
using WaterSim.Benchmarks.Runs;
using WaterSim.Network.Compiler;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// The cost of a step through <c>watersim run</c> on one thread: beside OR-Tools, by the size of the network, and by
/// the size of the study.
/// </summary>
internal static class StepRuns
{
    private const int Steps = 1200;

    private static readonly int[] NetworkSizes = [5, 31, 103, 301, 1003, 3001];

    public static void Measure(string path)
    {
        using var tool = new Tool(path);
        Console.WriteLine("| Basin | WaterSim | GLOP | Minimum-cost flow | Ratio |");
        BesideBaselines(tool, "bench-7", replications: 160_000);
        BesideBaselines(tool, "bench-31", replications: 16_000);
        BesideBaselines(tool, "bench-301", replications: 1_000);
        BesideBaselines(tool, "loops", replications: 10_000);

        Console.WriteLine("\n| Nodes | Branching river | With pumps between valleys |");
        foreach (int nodes in NetworkSizes)
        {
            string branching = OfValleys(tool, nodes, hasPumps: false);
            string withPumps = OfValleys(tool, nodes, hasPumps: true);
            Console.WriteLine($"| {nodes:N0} | {branching} | {withPumps} |");
        }

        Console.WriteLine("\n| Study | Simulation | Peak memory |");
        foreach (int replications in new[] { 100_000, 1_000_000 })
            Grow(tool, $"bench-7, {replications:N0} replications", "bench-7", $"simulate.replications={replications}");
        foreach (int step in new[] { 10, 1 })
        {
            string grid = $"alternatives.grid.size={{from: 100, to: 199, step: {step}}}";
            string title = $"many-plans, {10_000 / step:N0} alternatives";
            Grow(tool, title, "many-plans", "select=null", "simulate.replications=120", grid);
        }
    }

    private static void BesideBaselines(Tool tool, string basin, int replications)
    {
        var recorded = new RecordedSteps(Registry.Reader.Load(Basins.PathOf(basin)), Steps);
        using var glop = new GlopBaseline(recorded);
        var flow = new MinCostFlowBaseline(recorded);
        double[] times = Turns.Fastest(
            () => Run(tool, Basins.PathOf(basin), $"simulate.replications={replications}").SecondsAStep,
            () => SecondsAStep(glop.SolveAll),
            () => SecondsAStep(flow.SolveAll)
        );

        double ratio = Math.Min(times[1], times[2]) / times[0];
        Console.WriteLine($"| `{basin}` | {string.Join(" | ", times.Select(Microseconds))} | {ratio:F0} |");
    }

    private static double SecondsAStep(Func<double> solveAll)
    {
        var clock = Stopwatch.StartNew();
        int passes = 0;
        while (clock.Elapsed.TotalSeconds < 1)
        {
            solveAll();
            passes++;
        }

        return clock.Elapsed.TotalSeconds / passes / Steps;
    }

    private static string OfValleys(Tool tool, int nodes, bool hasPumps)
    {
        const double NodeSteps = 4e8;
        const int Lanes = LaneInterpreter.MaxLanes;
        string study = Path.Combine(tool.Folder, "valleys.yaml");
        File.WriteAllText(study, Basins.Valleys(nodes, hasPumps));
        double replications = Lanes * Math.Ceiling(NodeSteps / nodes / Steps / Lanes);
        return Microseconds(Run(tool, study, $"simulate.replications={replications}").SecondsAStep);
    }

    private static void Grow(Tool tool, string title, string basin, params string[] settings)
    {
        var (_, seconds, megabytes) = Run(tool, Basins.PathOf(basin), settings);
        Console.WriteLine($"| {title} | {seconds:F1} s | {megabytes:N0} MB |");
    }

    private static (double SecondsAStep, double Seconds, double Megabytes) Run(
        Tool tool,
        string study,
        params string[] settings
    )
    {
        var start = new ProcessStartInfo(
            tool.Path,
            ["run", study, "--threads", "1", "--quiet", "--out", "timed", "--overwrite", .. Tool.Set(settings)]
        )
        {
            WorkingDirectory = tool.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        _ = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, PeakOf(process));
        if (process.ExitCode != 0)
            throw new InvalidOperationException(errors.Result);

        var run = JsonElement.Parse(File.ReadAllText(Path.Combine(tool.Folder, "timed", "run.json")));
        double seconds = run.GetProperty("simulation_seconds").GetDouble();
        return (seconds / run.GetProperty("steps").GetDouble(), seconds, peak / 1e6);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private static string Microseconds(double seconds) => $"{double.Parse($"{seconds * 1e6:G3}"):#,0.####} µs";
}
