using System.Diagnostics;

namespace WaterSim.Benchmarks.Runs;

/// <summary>What real silos and a real Redis cost: scaling, messages, and many studies at once.</summary>
internal static class ClusterRuns
{
    public static void Measure(string path)
    {
        using var tool = new Tool(path);
        string[] length = Tool.Set(WholeRuns.TenSeconds());
        double one;
        using (var single = new LocalCluster(tool, silos: 1))
            one = Fastest(single.Options);

        using var pair = new LocalCluster(tool, silos: 2);
        double two = Fastest(pair.Options);
        double threads = Fastest("--threads", "2");
        Console.WriteLine(
            $"bench-31: one silo {one:F2} s; two {two:F2} s ({one / two:F2} times one); "
                + $"two threads in one process {threads:F2} s (the silos take {two / threads:F2} times that)"
        );

        // The first is repeated, because it pays for compiling.
        foreach (int round in new[] { 1, 1, 1200, 120_000 })
            SeparateSqgThreads(tool, pair, round);
        ManyStudies(tool, pair);

        // A cluster remembers its answers, so each repeat has its own seed.
        double Fastest(params string[] options) =>
            Enumerable
                .Range(1, 3)
                .Min(seed => tool.SimulationSeconds("bench-31", [.. length, .. options, "--seed", $"{seed}"]));
    }

    // With one step in a round, nearly all the time is the messages': one for each of three threads.
    private static void SeparateSqgThreads(Tool tool, LocalCluster cluster, int round)
    {
        long steps = Math.Min(6_000_000, 4000L * round);
        string[] settings = Tool.Set(
            "optimize.threads=separate",
            "optimize.starts=1",
            "optimize.differences=forward",
            "optimize.validation=2",
            $"optimize.steps={steps}",
            $"optimize.steps_per_round={round}"
        );
        double processorBefore = cluster.Use().Seconds;
        double seconds = tool.SimulationSeconds(
            "pump",
            [.. settings, .. cluster.Options, "--seed", $"{Environment.TickCount64}"]
        );

        string cost = "";
        if (round == 1)
        {
            double milliseconds = 1000 * (cluster.Use().Seconds - processorBefore) / (3 * steps);
            cost = $"; {milliseconds:F2} ms of processor time for a message and its reply";
        }

        Console.WriteLine(
            $"SQG on separate silos, {round:N0} steps a round: {steps / seconds:N0} steps a second{cost}"
        );
    }

    private static void ManyStudies(Tool tool, LocalCluster cluster)
    {
        const int Studies = 50;
        const int Minutes = 2;
        for (int seed = 1; seed <= Studies; seed++)
        {
            string[] run = ["run", Tool.Study("bench-31"), "--detach", "--seed", $"{seed}"];
            tool.Output([.. run, .. Tool.Set("simulate.replications=1e8"), .. cluster.Options]);
        }

        using var http = new HttpClient { BaseAddress = LocalCluster.Dashboard };
        for (int half = 1; half <= 2 * Minutes; half++)
        {
            double slowest = Enumerable
                .Range(0, 30)
                .Max(_ =>
                {
                    Thread.Sleep(1000);
                    var clock = Stopwatch.StartNew();
                    http.GetStringAsync("/api/status").Wait();
                    return clock.Elapsed.TotalSeconds;
                });
            double command = tool.Seconds(["studies", "list", .. cluster.Options]);
            Console.WriteLine(
                $"{Studies} studies after {30 * half} s: all statuses in {slowest:F2} s at most; "
                    + $"\"studies list\" {command:F2} s; {cluster.Use().Megabytes:N0} MB in both silos"
            );
        }
    }
}
