using BenchmarkDotNet.Running;
using WaterSim.Benchmarks.Runs;

switch (args)
{
    case ["runs", var tool]:
        WholeRuns.Measure(tool);
        break;
    case ["cluster", var tool]:
        ClusterRuns.Measure(tool);
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
