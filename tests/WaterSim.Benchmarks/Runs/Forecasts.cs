using System.Diagnostics;

namespace WaterSim.Benchmarks.Runs;

/// <summary>
/// What the authority and producer grains cost: 10,000 paths of 50 years with 20 investing producers.
/// </summary>
internal static class Forecasts
{
    private const string Study = "bench-ecosystem";
    private const int Repeats = 3;

    public static void Measure(string path)
    {
        using var tool = new Tool(path);

        // The three take turns, so that a change in the machine's speed falls on all alike.
        var rounds = Enumerable
            .Range(0, Repeats)
            .Select(_ => (Plain: PlainLoop(), One: OnThreads(1), Two: OnThreads(2)))
            .ToList();
        var (plain, one, two) = (
            rounds.Min(round => round.Plain),
            rounds.Min(round => round.One),
            rounds.Min(round => round.Two)
        );
        Console.WriteLine(
            $"{Study}: plain loop {plain:F2} s; grains on one thread {one:F2} s ({one / plain:F2} times that); on two {two:F2} s ({two / plain:F2} times)"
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
