using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Hydrology.Generation;

namespace WaterSim.BlackBox.Tests.Gaussian;

public sealed class GaussianModelTests
{
    private const int Replications = 20_000;

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.8)]
    [InlineData(0.99)]
    public void Fractional_noise_has_the_exact_autocovariance(double hurst)
    {
        // The filter is linear, so its responses to unit impulses give its covariances without sampling error.
        const int Length = 400;
        var filter = new FractionalFilter(hurst);
        double[][] responses = [.. Enumerable.Range(0, Length).Select(Response)];

        foreach (int lag in (int[])[0, 1, 2, 17, Length - 1])
        {
            double expected =
                (Math.Pow(lag + 1, 2 * hurst) - (2 * Math.Pow(lag, 2 * hurst)) + Math.Pow(Math.Abs(lag - 1), 2 * hurst))
                / 2;
            Assert.Equal(expected, responses.Sum(response => response[Length - 1] * response[Length - 1 - lag]), 1e-6);
        }

        double[] Response(int impulse)
        {
            filter.Reset();
            return [.. Enumerable.Range(0, Length).Select(t => filter.Next(t == impulse ? 1 : 0))];
        }
    }

    [Theory]
    [InlineData("years: 10", 0.4)]
    [InlineData("years: 10, lag1: 0.5", 1.04015625)]
    [InlineData("years: 10, hurst: 0.8", 1.5924287)]
    public void The_mean_of_ten_years_has_its_theoretical_variance(string keys, double variance)
    {
        var moments = Moments.Of(Means(Model(keys), 0, common: false));

        Assert.Equal(7, moments.Mean, 4 * Math.Sqrt(variance / Replications));
        Assert.Equal(variance, moments.Variance, 4 * variance * Math.Sqrt(2.0 / Replications));
    }

    [Theory]
    [InlineData(true, 0.6)]
    [InlineData(false, 0)]
    public void Alternatives_are_correlated_only_under_common_random_numbers(bool common, double expected)
    {
        var model = Model("years: 3, lag1: 0.4, cross_correlation: 0.6");

        Assert.Equal(
            expected,
            MathNet.Numerics.Statistics.Correlation.Pearson(Means(model, 0, common), Means(model, 1, common)),
            4 / Math.Sqrt(Replications)
        );
    }

    [Theory]
    [InlineData("lag1: 0.7, cross_correlation: 0.5")]
    [InlineData("hurst: 0.8")]
    public void A_run_is_the_same_however_it_is_split_saved_and_restored(string keys)
    {
        var (model, streams) = (Model(keys), new RandomStreams(5, 1, 2, Common: true));
        double[] whole = new double[1];
        double[] pieces = new double[1];
        var run = model.CreateRun();
        run.Start([], streams);
        run.Advance(1000);
        run.Observe(whole);

        run.Start([], streams);
        foreach (int steps in (int[])[1, 2, 300, 697])
        {
            byte[] saved = run.Save();
            run = model.CreateRun();
            run.Start([], streams);
            run.Restore(saved);
            run.Advance(steps);
        }

        run.Observe(pieces);
        Assert.Equal(whole, pieces);
    }

    [Theory]
    [InlineData("lag1: 1", "below 1")]
    [InlineData("lag1: 0.5, hurst: 0.7", "both")]
    [InlineData("cross_correlation: -0.2", "from 0 to 1")]
    public void Numbers_out_of_range_are_refused(string keys, string fragment) =>
        Assert.Contains(fragment, Assert.Throws<InputException>(() => Model(keys)).Message);

    private static IModel Model(string keys) =>
        Registry
            .Reader.Parse($"model: {{kind: gaussian, mean: 7, sd: 2, {keys}}}\nsimulate: {{replications: 1}}")
            .Model;

    private static double[] Means(IModel model, int alternative, bool common)
    {
        var means = new double[Replications];
        model
            .CreateRun()
            .Replicate(
                model.Info,
                [.. means.Select((_, r) => new Replica([], new RandomStreams(1, alternative, r, common)))],
                means
            );
        return means;
    }
}
