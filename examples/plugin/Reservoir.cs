using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;

namespace Example;

/// <summary>
/// A reservoir on a synthetic river, whose release is cut back once it is low. Its state is the water in store.
/// </summary>
public sealed class Reservoir(ModelSetup setup)
    : StepModel<double>(setup, stepsPerYear: 1, new Output("loss", "millions a year"))
{
    private const double Capacity = 200,
        Demand = 100;

    private readonly int hedge = setup.IndexOf("hedge");

    protected override double Start(ReadOnlySpan<double> parameters) => Capacity / 2;

    protected override double Step(
        double state,
        ReadOnlySpan<double> parameters,
        RandomStreams streams,
        long step,
        Span<double> outputs
    )
    {
        double water = state + (95 * PortableMath.Exp(0.35 * streams.Stream(0).Normal(step)));

        // The larger the hedge, the earlier the release falls below the demand.
        double release = Math.Min(water, Demand * Math.Min(1, water / (Demand + parameters[hedge])));
        outputs[0] = 0.1 * (Demand - release) * (Demand - release);
        return Math.Min(Capacity, water - release);
    }
}
