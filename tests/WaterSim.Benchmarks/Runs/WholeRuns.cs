using System.Diagnostics;

namespace WaterSim.Benchmarks.Runs;

/// <summary>What surrounds the step: start-up, threads and grains, from the installed tool.</summary>
internal static class WholeRuns
{
    public static void Measure(string path)
    {
        using var tool = new Tool(path);
        StartUp("--help", "--help");
        StartUp("check of the Nile study", "check", Tool.Study("nile"));
        StartUp("the Nile study", "run", Tool.Study("nile"), "--overwrite");
        StartUp(
            "many-plans with auto",
            ["run", Tool.Study("many-plans"), "--overwrite", .. Tool.Set("select.procedure=auto")]
        );

        string length = TenSeconds();
        double[] times = Turns.Fastest(() => PlainLoop(length), () => OnThreads(1), () => OnThreads(2), TwoLoops);
        double plain = times[0];
        double one = times[1];
        double two = times[2];
        double sideBySide = times[3];
        Console.WriteLine(
            $"bench-31, {length}: plain loop {plain:F2} s; "
                + $"grains on one thread {one:F2} s ({one / plain:F3} times the loop); "
                + $"on two {two:F2} s ({one / two:F2} times one)"
        );
        Console.WriteLine(
            "Two plain loops side by side, which share nothing, "
                + $"do {2 * plain / sideBySide:F2} times the work of one"
        );

        double TwoLoops() =>
            Task.WhenAll(Task.Run(() => PlainLoop(length)), Task.Run(() => PlainLoop(length))).Result.Average();

        double OnThreads(int threads) =>
            tool.SimulationSeconds("bench-31", ["--threads", $"{threads}", .. Tool.Set(length)]);

        void StartUp(string name, params string[] arguments)
        {
            double medianOfFive = Enumerable.Range(0, 5).Select(_ => tool.Seconds(arguments)).Order().ElementAt(2);
            Console.WriteLine($"{name}: {medianOfFive:F2} s");
        }
    }

    /// <summary>The setting that makes bench-31 last about 10 s on one thread.</summary>
    public static string TenSeconds()
    {
        const int Trial = 3000;
        double seconds = Enumerable.Range(0, 2).Min(_ => PlainLoop($"simulate.replications={Trial}"));
        return $"simulate.replications={Math.Round(10 * Trial / seconds / 100) * 100}";
    }

    private static double PlainLoop(string setting)
    {
        var plan = Registry.Reader.Load(Tool.Study("bench-31"), [setting]);
        var clock = Stopwatch.StartNew();
        plan.Answer();
        return clock.Elapsed.TotalSeconds;
    }
}
