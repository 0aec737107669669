using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;

namespace WaterSim.Benchmarks.Flows;

/// <summary>The time for one value of an ARMA(1,1) trace, on one core.</summary>
public class GeneratorBenchmarks
{
    private const int Steps = 4096;
    private const double Ar = 0.7;
    private const double Ma = 0.3;
    private const double Mean = 1;
    private const double NoiseSd = 0.5;

    private readonly double[] flows = new double[Steps];
    private readonly IFlowTrace plain = Trace(TransformKind.None);
    private readonly IFlowTrace logarithms = Trace(TransformKind.Log);
    private readonly Normal normal = new(0, NoiseSd, new Random(1));
    private long replication;

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public void MathNetLoop()
    {
        double value = 0;
        double lastInnovation = 0;
        for (int t = 0; t < Steps; t++)
        {
            double innovation = normal.Sample();
            value = (Ar * value) + innovation + (Ma * lastInnovation);
            lastInnovation = innovation;
            flows[t] = Mean + value;
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Arma() => Fill(plain);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void ArmaOfLogarithms() => Fill(logarithms);

    private static IFlowTrace Trace(TransformKind transform)
    {
        var process = new ArmaProcess(
            new TransformedMarginal(new(transform), Mean, [], []),
            new ArmaCoefficients(new(1, 1), [Ar, Ma], 1),
            NoiseSd
        );
        return new ArmaModel([process], null) { Step = TimeStep.Year, Sites = [new("a")] }
            .Source(new())
            .CreateTrace();
    }

    private void Fill(IFlowTrace trace)
    {
        trace.Start([], new RandomStreams(1, 0, replication++));
        trace.Fill(flows, Steps, Steps);
    }
}
