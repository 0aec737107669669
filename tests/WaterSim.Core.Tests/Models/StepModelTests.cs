using WaterSim.Core.Models;
using WaterSim.Core.Random;

namespace WaterSim.Core.Tests.Models;

public sealed class StepModelTests
{
    private static readonly RandomStreams Streams = new(1, 0, 0);

    [Fact]
    public void An_observation_is_the_mean_a_year_after_the_warm_up()
    {
        var model = new Walk(noise: 0);
        var outputs = new double[1];
        model.CreateRun().Replicate(model.Info, [new Replica([1], Streams)], outputs);

        // Steps 13 to 36 yield 13, ..., 36, over two years.
        Assert.Equal(24 * (13 + 36) / 2 / 2.0, outputs[0]);
    }

    [Fact]
    public void A_restored_run_goes_on_with_the_same_bits()
    {
        var model = new Walk(noise: 1);
        var whole = model.CreateRun();
        var resumed = model.CreateRun();
        whole.Start([1], Streams);
        whole.Advance(7);
        resumed.Start([1], Streams);
        resumed.Restore(whole.Save());

        double[] expected = new double[1];
        double[] actual = new double[1];
        whole.Advance(9);
        whole.Observe(expected);
        resumed.Advance(9);
        resumed.Observe(actual);
        Assert.Equal(expected, actual);
    }

    private sealed class Walk(double noise)
        : StepModel<double>(new ModelSetup(["stride"], Years: 2, WarmupYears: 1), 12, new Output("place"))
    {
        protected override double Start(ReadOnlySpan<double> parameters) => 0;

        protected override double Step(
            double state,
            ReadOnlySpan<double> parameters,
            RandomStreams streams,
            long step,
            Span<double> outputs
        ) => outputs[0] = state + parameters[0] + (noise * streams.Stream(0).Normal(step));
    }
}
