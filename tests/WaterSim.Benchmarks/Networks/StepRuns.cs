using System.Diagnostics;
using System.Text.Json;
using WaterSim.Benchmarks.Runs;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// The cost of a step through <c>watersim run</c> on one thread: beside OR-Tools, by the size of the network, and by
/// the size of the study.
/// </summary>
internal static class StepRuns
{
    private const int Repeats = 3,
        Steps = 1200;

    public static void Measure(string path)
    {
        using var tool = new Tool(path);
        Console.WriteLine("| Basin | WaterSim | GLOP | Minimum-cost flow | Ratio |");
        foreach (
            var (basin, replications) in new[]
            {
                ("bench-7", 160_000),
                ("bench-31", 16_000),
                ("bench-301", 1_000),
                ("loops", 10_000),
            }
        )
            BesideBaselines(tool, basin, replications);

        Console.WriteLine("\n| Nodes | Branching river | With pumps between valleys |");
        foreach (int nodes in new[] { 5, 31, 103, 301, 1003, 3001 })
            Console.WriteLine(
                $"| {nodes:N0} | {OfValleys(tool, nodes, hasPumps: false)} | {OfValleys(tool, nodes, hasPumps: true)} |"
            );

        Console.WriteLine("\n| Study | Simulation | Peak memory |");
        foreach (int replications in new[] { 100_000, 1_000_000 })
            Grow(tool, $"bench-7, {replications:N0} replications", "bench-7", $"simulate.replications={replications}");
        foreach (int step in new[] { 10, 1 })
            Grow(
                tool,
                $"many-plans, {10_000 / step:N0} alternatives",
                "many-plans",
                "select=null",
                "simulate.replications=120",
                $"alternatives.grid.size={{from: 100, to: 199, step: {step}}}"
            );
    }

    // The three take turns, so that a change in the machine's speed falls on all alike.
    private static void BesideBaselines(Tool tool, string basin, int replications)
    {
        var recorded = new RecordedSteps(Registry.Reader.Load(Basins.PathOf(basin)), Steps);
        using var glop = new GlopBaseline(recorded);
        var flow = new MinCostFlowBaseline(recorded);
        var rounds = Enumerable
            .Range(0, Repeats)
            .Select(_ =>
                (
                    Ours: Run(tool, Basins.PathOf(basin), $"simulate.replications={replications}").Step,
                    Glop: Step(glop.SolveAll),
                    Flow: Step(flow.SolveAll)
                )
            )
            .ToList();
        var (ours, byGlop, byFlow) = (
            rounds.Min(round => round.Ours),
            rounds.Min(round => round.Glop),
            rounds.Min(round => round.Flow)
        );
        Console.WriteLine(
            $"| `{basin}` | {Micro(ours)} | {Micro(byGlop)} | {Micro(byFlow)} | {Math.Min(byGlop, byFlow) / ours:F0} |"
        );

        static double Step(Func<double> solveAll)
        {
            var clock = Stopwatch.StartNew();
            int passes = 0;
            for (; clock.Elapsed.TotalSeconds < 1; passes++)
                solveAll();
            return clock.Elapsed.TotalSeconds / passes / Steps;
        }
    }

    private static string OfValleys(Tool tool, int nodes, bool hasPumps)
    {
        const double NodeSteps = 4e8;
        string study = Path.Combine(tool.Folder, "valleys.yaml");
        File.WriteAllText(study, Basins.Valleys(nodes, hasPumps));
        return Micro(Run(tool, study, $"simulate.replications={8 * Math.Ceiling(NodeSteps / nodes / Steps / 8)}").Step);
    }

    private static void Grow(Tool tool, string title, string basin, params string[] settings)
    {
        var (_, seconds, megabytes) = Run(tool, Basins.PathOf(basin), settings);
        Console.WriteLine($"| {title} | {seconds:F1} s | {megabytes:N0} MB |");
    }

    private static (double Step, double Seconds, double Megabytes) Run(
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
        var (_, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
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

    private static string Micro(double seconds) => $"{double.Parse($"{seconds * 1e6:G3}"):#,0.####} µs";
}
