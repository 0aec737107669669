using System.Diagnostics;

namespace WaterSim.Benchmarks.Runs;

/// <summary>
/// What the authority and producer grains cost: 10,000 paths of 50 years with 20 investing producers.
/// </summary>
internal static class Forecasts
{
    private const string Study = "bench-ecosystem";

    public static void Measure(string path)
    {
        using var tool = new Tool(path);
        double[] times = Turns.Fastest(PlainLoop, () => OnThreads(1), () => OnThreads(2));
        double plain = times[0];
        double one = times[1];
        double two = times[2];
        Console.WriteLine(
            $"{Study}: plain loop {plain:F2} s; "
                + $"grains on one thread {one:F2} s ({one / plain:F2} times that); "
                + $"on two {two:F2} s ({two / plain:F2} times)"
        );

        double OnThreads(int threads) => tool.SimulationSeconds(Study, "--threads", $"{threads}");
    }

    private static double PlainLoop()
    {
        var plan = Registry.Reader.Load(Tool.Study(Study), []);
        var clock = Stopwatch.StartNew();
        plan.Answer();
        return clock.Elapsed.TotalSeconds;
    }
}
