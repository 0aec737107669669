using BenchmarkDotNet.Running;
using WaterSim.Benchmarks.Networks;
using WaterSim.Benchmarks.Questions;
using WaterSim.Benchmarks.Runs;

switch (args)
{
    case ["steps", var tool]:
        StepRuns.Measure(tool);
        break;
    case ["runs", var tool]:
        WholeRuns.Measure(tool);
        break;
    case ["cluster", var tool]:
        ClusterRuns.Measure(tool);
        break;
    case ["guarantees", .. var tables]:
        Guarantees.Measure(tables);
        break;
    case ["forecast", var tool]:
        Forecasts.Measure(tool);
        break;
    case ["optimisers"]:
        Optimisers.Measure();
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
