using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using WaterSim.Benchmarks.Runs;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Search;
using WaterSim.Studies.Plans;
using WaterSim.Tests;

namespace WaterSim.Benchmarks.Questions;

/// <summary>
/// Four ways to find the pump's rule, each given the same number of model steps, and judged by the brute-force grid.
/// </summary>
internal sealed class Optimisers(int seed, long budget) : IDisposable
{
    private const int Seeds = 20;

    // Its position among the outputs.
    private const int Cost = 0;

    private static readonly long[] Budgets = [50_000, 500_000, 5_000_000];

    private static readonly string Study = Tool.Study("pump");
    private static readonly PumpReference Grid = new("tests/data/reference/pump.csv");
    private static readonly Plan Plan = Registry.Reader.Load(Study, []);
    private static readonly DecisionVariable[] Levels =
    [
        new(Plan.Parameters.IndexOf("start"), 0, 1),
        new(Plan.Parameters.IndexOf("stop"), 0, 1),
    ];
    private static readonly FeasibleRegion Box = new(
        [.. Plan.Parameters.Defaults],
        Levels,
        FeasibleRegion.UnitSet(Levels, []),
        [0.5, 0.5]
    );

    private readonly Simulator simulator = new(Plan.Model);

    private long Replications => budget / (Plan.Model.Info.WarmupSteps + Plan.Model.Info.Steps);

    public static void Measure()
    {
        (string Name, Func<Optimisers, double[]> Find)[] methods =
        [
            ("Concurrent SQG, central differences (the default)", trial =>
                trial.Concurrent(Differences.Central, threads: 4)
            ),
            ("Concurrent SQG, forward differences", trial => trial.Concurrent(Differences.Forward, threads: 3)),
            ("Restarted finite differences, gains as in `optimize`", trial => trial.Restarted(null)),
            ("Restarted finite differences, gain 0.002 / t^0.6", trial =>
                trial.Restarted(new StepSequence("0.002 / t^0.6"))
            ),
            ("Nelder-Mead on a sample average", trial => trial.NelderMead()),
            ("Random search", trial => trial.Random()),
        ];
        foreach (var (name, find) in methods)
            Console.WriteLine($"| {name} | {string.Join(" | ", Budgets.Select(steps => Cells(find, steps)))} |");
    }

    public void Dispose() => simulator.Dispose();

    private static string Cells(Func<Optimisers, double[]> find, long steps)
    {
        double[] excesses = [.. Enumerable.Range(1, Seeds).AsParallel().Select(Excess).Order()];
        double medianPercent = 100 * (excesses[(Seeds / 2) - 1] + excesses[Seeds / 2]) / 2;
        int withinOnePercent = excesses.Count(excess => excess <= 0.01);
        return $"{medianPercent:0.00} / {100 * excesses[^1]:0.0} / {withinOnePercent}";

        double Excess(int seed)
        {
            using var trial = new Optimisers(seed, steps);
            double[] rule = find(trial);
            return (Grid.At(rule[0], rule[1]).Cost / Grid.LeastCost) - 1;
        }
    }

    private double[] Concurrent(Differences differences, int threads) =>
        Descend(new() { Steps = budget / threads, Differences = differences });

    // The slides' "brute force": every step starts each of n + 1 simulations afresh, warm-up and all.
    private double[] Restarted(StepSequence? gain) =>
        Descend(
            new()
            {
                Steps = Replications / 3,
                ReplicationsPerStep = 1,
                Differences = Differences.Forward,
                StepSize = gain,
            }
        );

    private double[] Descend(SqgOptions options)
    {
        var descent = SqgSearch.From(
            Box.Start,
            Plan.Model.Info,
            SqgSettings.For(Plan.Model.Info, Box, [new Goal(Cost, false)], options),
            (ulong)seed
        );
        simulator.Complete(descent);
        return descent.End;
    }

    // The sample is as large as forty evaluations allow, which is about what the simplex needs in two dimensions.
    private double[] NelderMead()
    {
        const int Evaluations = 40;
        long sample = Math.Max(1, Replications / Evaluations);
        long left = Replications / sample;
        (double Value, double[] Point) best = (double.MaxValue, Box.Start);
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Average),
                Vector<double>.Build.Dense([.. Box.Start]),
                Vector<double>.Build.Dense([-0.2, 0.2]),
                1e-12,
                (int)left
            );
        }
        catch (MaximumIterationsException)
        {
            // The budget is spent, and the best point is known.
        }

        return best.Point;

        double Average(Vector<double> at)
        {
            double[] point = [.. at.Select(level => Math.Clamp(level, 0, 1))];
            if (left <= 0)
                return double.MaxValue;
            left--;

            var request = new Replications(0, Box.Parameters(point), (ulong)seed, true, 0, sample);
            double value = ((Sample)simulator.Perform(request)).Outputs[Cost].Mean;
            if (value < best.Value)
                best = (value, point);
            return value;
        }
    }

    private double[] Random()
    {
        string model = File.ReadAllText(Study).Split("optimize:")[0];
        string search =
            $"search: {{minimize: cost, over: {{start: {{min: 0, max: 1}}, stop: {{min: 0, max: 1}}}}, top_percent: 1, budget: {{years: {budget / 12}}}}}";
        var plan = Registry.Reader.Parse(model + search, Study, [$"seed={seed}"]);
        return [.. plan.Answer().AnswerAs<SearchAnswer>().Parameters.Values];
    }
}
