using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using WaterSim.Core.Models;
using WaterSim.Core.Random;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// One time step, beside OR-Tools on the same flow problems. Ours includes generating the flows and keeping the
/// accounts.
/// </summary>
[MemoryDiagnoser(displayGenColumns: false)]
[SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls the clean-up method.")]
public class StepBenchmarks
{
    private const int Steps = 1200;
    private const int Replications = 40;

    private ModelInfo info = null!;
    private IRun run = null!;
    private Replica[] replicas = [];
    private double[] rows = [];
    private GlopBaseline glop = null!;
    private MinCostFlowBaseline minCostFlow = null!;

    [Params("bench-7", "bench-31", "bench-301", "loops")]
    public string Basin { get; set; } = "";

    [GlobalSetup]
    public void Load()
    {
        var plan = Registry.Reader.Load(Basins.PathOf(Basin), [$"model.years={Steps / 12}"]);
        info = plan.Model.Info;
        run = plan.Model.CreateRun();
        replicas =
        [
            .. Enumerable
                .Range(0, Replications)
                .Select(i => new Replica(plan.Alternatives[0].Parameters, new RandomStreams(plan.Seed, 0, i))),
        ];
        rows = new double[Replications * info.Outputs.Count];
        var recorded = new RecordedSteps(plan, Steps);
        glop = new GlopBaseline(recorded);
        minCostFlow = new MinCostFlowBaseline(recorded);
    }

    [GlobalCleanup]
    public void Release() => glop.Dispose();

    /// <summary>As every question but <c>optimize</c> runs it: many replications side by side.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Replications * Steps)]
    public void WaterSim() => run.Replicate(info, replicas, rows);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void WaterSimLoneRun()
    {
        run.Start(replicas[0].Parameters, replicas[0].Streams);
        run.Advance(Steps);
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public double Glop() => glop.SolveAll();

    [Benchmark(OperationsPerInvoke = Steps)]
    public double MinCostFlow() => minCostFlow.SolveAll();
}
