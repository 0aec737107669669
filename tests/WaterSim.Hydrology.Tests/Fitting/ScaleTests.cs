using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Hydrology.Tests.Fitting;

/// <summary>The unit of water changes no choice of model, and scales every trace.</summary>
public sealed class ScaleTests
{
    // A model's file has eight digits, and a likelihood's peak is found to about seven.
    private const double Tolerance = 2e-6;

    [Theory]
    [InlineData(1e10, null)]
    [InlineData(3e15, null)]
    [InlineData(1e10, -1.5)]
    [InlineData(3e15, -1.5)]
    [InlineData(1e-12, 2.0)]
    public void Box_Cox_gives_the_same_traces_in_any_unit(double factor, double? lambda)
    {
        var normals = new RandomStreams(1, 0, 0).Stream(0);
        double[] flows = [.. Enumerable.Range(0, 80).Select(year => 1 / (1 + (0.2 * normals.Normal(year))))];
        var record = new FlowRecord(new StepCalendar(TimeStep.Year, StepCalendar.DefaultStart), [new("flow", flows)]);

        AssertScales(record, new(ModelFamily.Arma) { Transform = TransformKind.BoxCox, Lambda = lambda }, factor);
    }

    [Theory]
    [InlineData("auto", "year", null)]
    [InlineData("auto", "month", null)]
    [InlineData("auto", "day", null)]
    [InlineData("arma", "year", "log")]
    [InlineData("arma", "year", "box-cox")]
    [InlineData("thomas-fiering", "month", "box-cox")]
    [InlineData("periodic-ar", "month", "none")]
    [InlineData("fgn", "year", "log")]
    [InlineData("block-bootstrap", "month", null)]
    [InlineData("nearest-neighbour", "year", null)]
    public void Every_model_scales_with_the_unit(string family, string step, string? transform)
    {
        var options = new FitOptions((ModelFamily)FitOptions.FamilyNames.ToList().IndexOf(family))
        {
            Transform = transform is null ? null : (TransformKind)Transform.Names.ToList().IndexOf(transform),
        };
        var river = Rivers.Stated(
            $$"""
            kind: arma
            step: {{step}}
            correlation: 0.6
            sites:
              a: {mean: 4, noise_sd: 0.3, ar: [0.5], transform: log}
              b: {mean: 50, noise_sd: 6, ar: [0.3]}
            """
        );
        int years = step == "year" ? 40 : 6;

        // Whole numbers, as gauges give, so that some distances tie.
        var record = river
            .Synthetic(years * river.Step.Seasons())
            .WithEachColumn(column => column with { Values = Array.ConvertAll(column.Values, Math.Round) });

        AssertScales(record, options, 1e9, 1e-9);
    }

    [Theory]
    [InlineData("arma")]
    [InlineData("normal-scores")]
    [InlineData("block-bootstrap")]
    public void A_small_spread_about_a_large_mean_is_kept(string family)
    {
        const double Large = 1e10;
        var options = new FitOptions((ModelFamily)FitOptions.FamilyNames.ToList().IndexOf(family));
        var raised = Rivers.Nile.WithEachColumn(column =>
            column with
            {
                Values = Array.ConvertAll(column.Values, flow => flow + Large),
            }
        );

        double[] trace = Array.ConvertAll(ThroughFile(raised, options).Trace(100_000), flow => flow - Large);

        // The record's mean is 91.9, its standard deviation 16.9, and its lag-one correlation 0.50.
        Assert.Equal(91.9, trace.Average(), 0.5);
        Assert.Equal(16.9, SeriesStatistics.Sd(trace), 0.3);
        Assert.Equal(0.5, SeriesStatistics.Autocorrelation(trace, 1), family == "block-bootstrap" ? 0.12 : 0.03);
    }

    [Theory]
    [InlineData(1e-17)]
    [InlineData(-1e-12)]
    public void A_power_near_zero_is_the_logarithm(double lambda)
    {
        const string Site = "mean: 4, noise_sd: 0.3, ar: [0.5]";

        double[] powers = Rivers.Arma($"{Site}, transform: box-cox, lambda: {lambda}").Trace(50);

        Assert.All(Rivers.Arma($"{Site}, transform: log").Trace(50).Zip(powers), pair =>
            Assert.Equal(1, pair.Second / pair.First, 1e-10)
        );
    }

    [Fact]
    public void A_Hurst_coefficient_near_zero_gives_the_differences_of_white_noise()
    {
        double[] trace = Rivers.Stated("{kind: fgn, sites: {a: {mean: 0, sd: 1, hurst: 1e-17}}}").Trace(10_000);

        Assert.Equal(-0.5, SeriesStatistics.Autocorrelation(trace, 1), 0.03);
    }

    private static FlowModel ThroughFile(FlowRecord record, FitOptions options) =>
        Rivers.Stated(ModelYaml.Write(ModelWriter.ToJson(record.Fitted(options), withRecord: true)));

    private static void AssertScales(FlowRecord record, FitOptions options, params double[] factors)
    {
        var model = ThroughFile(record, options);
        double[] expected = FlowsOf(model);
        foreach (double factor in factors)
        {
            var inOtherUnit = record.WithEachColumn(column =>
                column with
                {
                    Values = Array.ConvertAll(column.Values, flow => flow * factor),
                }
            );
            var other = ThroughFile(inOtherUnit, options);

            Assert.Equal(model.Title, other.Title);
            Assert.InRange(
                expected.Zip(FlowsOf(other), (own, scaled) => Math.Abs((scaled / factor / own) - 1)).Max(),
                0,
                Tolerance
            );
        }
    }

    private static double[] FlowsOf(FlowModel model) =>
        [.. model.Source(new()).Traces(1, 400).Single().SelectMany(flows => flows)];
}
