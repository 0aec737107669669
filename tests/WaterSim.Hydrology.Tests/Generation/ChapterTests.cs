using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Tests.Generation;

/// <summary>
/// Hipel and McLeod's section 9.8, against values recomputed by another program. Tolerances are three standard errors.
/// </summary>
public sealed class ChapterTests
{
    [Fact]
    public void The_rescaled_range_of_a_Markov_process_has_no_start_up_bias()
    {
        double[] ranges =
        [
            .. Rivers
                .Arma("mean: 0, noise_sd: 1, ar: [0.7]")
                .Traces(100_000, 30)
                .Select(trace => DroughtStatistics.RescaledRange(trace))
                .Order(),
        ];

        // The chapter prints 12.15, and 12.01 for a start at the mean.
        Assert.Equal(12.173, ranges[95_000], 3 * 0.026 / Math.Sqrt(10));
    }

    [Theory]
    [InlineData("ar: [0.7]", "Stationary", 1.9608)]
    [InlineData("ar: [0.7]", "RandomShocks", 1.9608)]
    [InlineData("ar: [0.5], ma: [0.4]", "Stationary", 2.08)]
    [InlineData("ar: [0.5], ma: [-0.5]", "Stationary", 1)]
    [InlineData("ar: [0.6, -0.3], ma: [0, 0, 0]", "Stationary", 1.3963)]
    public void The_first_value_has_the_stationary_variance(string terms, string initial, double variance)
    {
        const int Count = 100_000;
        var options = new TraceOptions { Initial = Enum.Parse<InitialFlows>(initial) };

        double found = Rivers
            .Arma($"mean: 0, noise_sd: 1, {terms}")
            .Traces(Count, 1, options)
            .Average(trace => trace[0] * trace[0]);

        Assert.Equal(variance, found, 3 * variance * Math.Sqrt(2.0 / Count));
    }

    [Fact]
    public void The_Gota_with_its_own_residuals_gives_table_9_8_2()
    {
        var record = Rivers.Shared("gota.csv");
        var model = record.Fitted(new(ModelFamily.Arma) { Order = new(2, 0), Innovations = InnovationKind.Residuals });

        double[] k = [.. model.Traces(100_000, 150).Select(trace => DroughtStatistics.HurstK(trace)).Order()];

        Assert.Equal(0.68946, DroughtStatistics.HurstK(record.Columns[0].Values), 1e-5);
        Assert.Equal([0.5577, 0.6594, 0.7590], [k[2500], k[50_000], k[97_500]], (a, b) => Math.Abs(a - b) < 0.0015);
    }

    [Theory]
    [InlineData(false, 13.462)]
    [InlineData(true, 13.416)]
    public void The_Mississippi_has_the_same_mean_range_with_uncertain_parameters(bool uncertain, double range)
    {
        var model = Rivers.Arma("mean: 0, noise_sd: 1, ma: [0.306], observations: 96, standard_errors: {ma: [0.097]}");

        double found = model
            .Traces(10_000, 96, new() { ParameterUncertainty = uncertain })
            .Average(trace => DroughtStatistics.RescaledRange(trace));

        Assert.Equal(range, found, 3 * 0.031);
    }

    [Fact]
    public void Uncertain_parameters_add_the_variance_of_the_estimated_mean()
    {
        var model = Rivers.Arma("mean: 0, noise_sd: 1, ar: [0.5], observations: 25, standard_errors: {ar: [0]}");

        double[] means =
        [
            .. model.Traces(10_000, 400, new() { ParameterUncertainty = true }).Select(trace => trace.Average()),
        ];

        // The long-run variance is 4: once over the record's length, and once over the trace's.
        Assert.Equal(Math.Sqrt((4.0 / 25) + (4.0 / 400)), SeriesStatistics.Sd(means), 0.01);
    }

    [Fact]
    public void Draws_that_are_not_stationary_are_drawn_again() =>
        Assert.All(Rivers.Nile.Fitted(new()).Traces(500, 1000, new() { ParameterUncertainty = true }), trace =>
            Assert.InRange(trace[^1], -200, 400)
        );
}
