using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Hydrology.Tests.Generation;

public sealed class TraceTests
{
    private const string TwoSites =
        "kind: arma, correlation: 0.6, sites: {a: {mean: 1, noise_sd: 0.3, ar: [0.7], transform: log}, b: {mean: 9, noise_sd: 1, ar: [0.7]}}";

    public static MatrixTheoryData<string, string> Models =>
        new([.. FitOptions.FamilyNames], ["year", "month", "week", "day"]);

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_survives_its_file_and_any_way_of_splitting_or_resuming_a_trace(string family, string step)
    {
        const int Steps = 1300;
        var record = Rivers.Stated($"{{step: {step}, {TwoSites}}}").Synthetic(step == "day" ? 365 * 4 : 300);
        var options = new FitOptions((ModelFamily)FitOptions.FamilyNames.ToList().IndexOf(family));
        if (options.Family is ModelFamily.Arma or ModelFamily.PeriodicAr)
            options = options with { Order = new(2, 0), Innovations = InnovationKind.Johnson };
        var fitted = record.Fitted(options);
        var source = Rivers.Stated(ModelYaml.Write(ModelWriter.ToJson(fitted, withRecord: true))).Source(new());
        double[] whole = [.. source.Traces(1, Steps).Single().SelectMany(site => site)];
        double[] pieces = new double[whole.Length];

        byte[]? saved = null;
        var random = new Random(1);
        int done = 0;
        while (done < Steps)
        {
            var trace = source.CreateTrace();
            trace.Start([], new RandomStreams(1, 0, 0));
            if (saved is not null)
                trace.Restore(new BinaryReader(new MemoryStream(saved)));
            int count = Math.Min(random.Next(1, 200), Steps - done);
            trace.Fill(pieces.AsSpan(done), Steps, count);
            done += count;

            using var state = new MemoryStream();
            trace.Save(new BinaryWriter(state));
            saved = state.ToArray();
        }

        Assert.Equal(whole, pieces);
        Assert.Equal(fitted.Trace(Steps), whole[..Steps], (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("lognormal", 1, 4.829)]
    [InlineData("pearson3", 1, 4.5)]
    [InlineData("pearson3", -2.5, 12.375)]
    [InlineData("johnson", 0.5, 5)]
    [InlineData("johnson", 0.5, 2.6)]
    public void Innovations_have_the_moments_asked_for(string kind, double skew, double kurtosis)
    {
        double[] values = Rivers
            .Arma($"mean: 0, noise_sd: 1, innovations: {{kind: {kind}, skew: {skew}, kurtosis: {kurtosis}}}")
            .Trace(1_000_000);

        Assert.Equal(0, values.Average(), 0.004);
        Assert.Equal(1, SeriesStatistics.Sd(values), 0.006);
        Assert.Equal(skew, SeriesStatistics.Skew(values), 0.04);
        Assert.Equal(1, SeriesStatistics.Kurtosis(values) / kurtosis, 0.04);
    }

    [Fact]
    public void A_bootstrap_of_a_record_that_begins_on_a_leap_day_keeps_its_seasons()
    {
        var first = new DateOnly(2000, 2, 29);
        string months = string.Join(", ", Enumerable.Range(0, 3 * 366).Select(day => first.AddDays(day).Month));

        double[] flows = Rivers
            .Stated(
                $"{{kind: block-bootstrap, step: day, block: 1, record_start: {first:O}, sites: {{a: {{flows: [{months}]}}}}}}"
            )
            .Trace(365);

        Assert.Equal(
            Enumerable.Range(0, 365).Select(day => (double)new DateOnly(2001, 1, 1).AddDays(day).Month),
            flows
        );
    }

    [Fact]
    public void Sites_keep_their_correlation_when_stated_and_when_fitted()
    {
        var record = Rivers.Stated($"{{{TwoSites.Replace(", transform: log", "")}}}").Synthetic(20_000);
        var again = record.Slice(0, 5000).Fitted(new(ModelFamily.Arma) { Order = new(1, 0) }).Synthetic(20_000);

        Assert.Equal(0.6, SeriesStatistics.Correlation(record.Columns[0].Values, record.Columns[1].Values), 0.025);
        Assert.Equal(0.6, SeriesStatistics.Correlation(again.Columns[0].Values, again.Columns[1].Values), 0.05);
    }

    [Fact]
    public void The_mean_of_fractional_noise_has_its_exact_variance()
    {
        double[] means =
        [
            .. Rivers
                .Stated("{kind: fgn, sites: {a: {mean: 0, sd: 1, hurst: 0.8}}}")
                .Traces(5000, 200)
                .Select(trace => trace.Average()),
        ];

        Assert.Equal(1, SeriesStatistics.Sd(means) / Math.Pow(200, 0.8 - 1), 0.03);
    }

    [Fact]
    public void An_integrated_trace_is_the_sum_of_its_stationary_part()
    {
        double[] steps = Rivers.Arma("mean: 0, noise_sd: 1, ar: [0.5]").Trace(50);
        double[] walk =
        [
            3,
            5,
            .. Rivers.Arma("mean: 0, noise_sd: 1, ar: [0.5], differences: 2, last: [3, 5]").Trace(50),
        ];

        Assert.Equal(steps, steps.Select((_, t) => walk[t + 2] - (2 * walk[t + 1]) + walk[t]), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void A_trace_from_observed_flows_begins_at_their_forecast()
    {
        var model = Rivers.Arma("mean: 10, noise_sd: 0, ar: [0.5], last: [7, 18]");

        Assert.Equal([14, 12, 11], model.Traces(1, 3, new() { Initial = InitialFlows.Observed }).Single());
    }

    [Fact]
    public void Values_outside_the_range_of_Box_Cox_are_counted()
    {
        var trace = Rivers.Arma("mean: 0, noise_sd: 2, transform: box-cox, lambda: 0.5").Source(new()).CreateTrace();
        double[] flows = new double[100_000];

        trace.Start([], new RandomStreams(1, 0, 0));
        trace.Fill(flows, flows.Length, flows.Length);

        // The range ends one standard deviation below the mean.
        Assert.Equal(0.1587, (double)trace.OutOfRange / flows.Length, 0.004);
        Assert.Equal(trace.OutOfRange, flows.Count(flow => flow == 0));
    }

    [Theory]
    [InlineData("sites: {a: {mean: 1, noise_sd: 1, ar: [0.6, 0.5]}}", "not stationary")]
    [InlineData("sites: {a: {mean: 1, noise_sd: -1}}", "0 or more")]
    [InlineData("sites: {a: {mean: 1, noise: 1}}", "no key \"noise\"")]
    [InlineData("sites: {a: {mean: 900, noise_sd: 1, transform: log}}", "mean of the logarithms")]
    [InlineData("sites: {a: {mean: 1, noise_sd: 1, transform: box-cox}}", "\"lambda\"")]
    [InlineData("correlation: -0.9, sites: {a: &s {mean: 1, noise_sd: 1}, b: *s, c: *s}", "contradict")]
    [InlineData("correlation: [[1, 0.2], [0.5, 1]], sites: {a: &s {mean: 1, noise_sd: 1}, b: *s}", "symmetric")]
    public void A_faulty_model_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Rivers.Stated($"{{kind: arma, {keys}}}")).Message);
}
