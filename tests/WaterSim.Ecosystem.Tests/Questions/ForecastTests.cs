using WaterSim.Core.Random;
using WaterSim.Core.Storage;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Tests.Questions;

public sealed class ForecastTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void A_price_spreads_as_its_lognormal_law_says(double reversion)
    {
        var plan = Study.Of(
            $$$"""
            step: year
            years: 11
            discount_rate: 0
            water: {available: 0}
            markets: {m: {intercept: 1, slope: 0, drift: 0.03, volatility: 0.2, reversion: {{{reversion}}} }}
            producers: {a: {market: m, capacity: 1}}
            """,
            "forecast: {paths: 40000}"
        );

        var fan = plan.Run().AnswerAs<ForecastAnswer>().Alternatives[0].Quantiles["m.price"];

        double variance = 0.04 * (reversion == 0 ? 10 : (1 - Math.Exp(-20 * reversion)) / (2 * reversion));
        double Score(double[] quantile) => (Math.Log(quantile[10]) - 0.3 + (variance / 2)) / Math.Sqrt(variance);
        Assert.Equal([1, 1], [fan.P5[0], fan.P95[0]]);
        Assert.Equal(1, fan.Mean[10] / Math.Exp(0.3), 0.011);
        Assert.Equal(
            [-1.645, -0.674, 0, 0.674, 1.645],
            [Score(fan.P5), Score(fan.P25), Score(fan.P50), Score(fan.P75), Score(fan.P95)],
            (a, b) => Math.Abs(a - b) < 0.035
        );
    }

    [Fact]
    public void Monthly_shocks_have_their_yearly_volatility_and_their_correlation()
    {
        var steps = Study
            .Of(
                """
                step: month
                years: 1000
                discount_rate: 0
                water: {available: fuel}
                factors: {idle: {volatility: 1}, fuel: {volatility: 0.1}}
                correlation: {between: [fuel, m], matrix: -0.6}
                markets: {m: {intercept: 1, slope: 0, volatility: 0.2}}
                producers: {a: {market: m, capacity: 1}}
                """
            )
            .Steps();

        double[] Shocks(string name) =>
            [.. steps[name].Zip(steps[name].Skip(1), (before, after) => Math.Log(after / before))];

        Assert.Equal(0.2, Hydrology.Records.SeriesStatistics.Sd(Shocks("m.price")) * Math.Sqrt(12), 0.004);
        Assert.Equal(
            -0.6,
            Hydrology.Records.SeriesStatistics.Correlation(Shocks("m.price"), Shocks("water.available")),
            0.02
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Merged_quantiles_are_within_half_a_point_of_their_rank(bool hasAtom)
    {
        double[] values = new double[200 * 512];
        double[] merged = new double[QuantileSketch.Size];
        double[] next = new double[QuantileSketch.Size];
        new RandomStreams(1, 0, 0).Stream(0).Normal(0, values);
        values = Array.ConvertAll(values, z => hasAtom ? Math.Max(0, z - 0.3) : Math.Exp(z));

        foreach (var (i, block) in values.Chunk(512).Index())
        {
            QuantileSketch.Of(block, i == 0 ? merged : next);
            if (i > 0)
                QuantileSketch.Merge(merged, next, 1.0 / (i + 1));
        }

        Assert.Equal(
            [values.Min(), values.Max()],
            [QuantileSketch.Quantile(merged, 0), QuantileSketch.Quantile(merged, 1)]
        );
        Assert.Equal(values.Average(), QuantileSketch.Mean(merged), 1e-12);
        foreach (double level in (double[])[0.05, 0.25, 0.5, 0.75, 0.95])
        {
            double quantile = QuantileSketch.Quantile(merged, level);
            Assert.InRange(
                level * values.Length,
                values.Count(value => value < quantile) - (0.005 * values.Length),
                values.Count(value => value <= quantile) + (0.005 * values.Length)
            );
        }
    }

    [Fact]
    public void A_block_that_pauses_every_year_and_passes_through_a_checkpoint_gives_the_same_bits()
    {
        var plan = Study.Example("valley", "forecast.paths=30", "model.step=month", "model.years=5");
        using var simulator = new Simulator(plan.Model);
        var job = (Job)plan.Start().Next()!.Work[0];
        byte[] whole = StoredJson.Write(simulator.Perform(job, TestContext.Current.CancellationToken));

        var progress = JobProgress.Paused(job);
        int slices = 0;
        for (; progress.Rest is { } rest; slices++)
            progress = StoredJson.Read<Job>(StoredJson.Write(rest)).Continue(simulator, () => true);

        Assert.Equal(5, slices);
        Assert.Equal(whole, StoredJson.Write(progress.Outcome));
    }

    [Fact]
    public void What_is_kept_does_not_grow_with_the_paths()
    {
        int Kept(long paths)
        {
            var plan = Study.Load("real-option", "optimize=null", "model.years=5", $"forecast.paths={paths}");
            using var simulator = new Simulator(plan.Model);
            var procedure = plan.Start();
            Assert.InRange(procedure.Next()!.Work.Count, 1, 24);
            simulator.Complete(procedure, TestContext.Current.CancellationToken);
            return StoredJson.Write(procedure).Length;
        }

        Assert.Equal(1, (double)Kept(50_000) / Kept(500), 0.05);
    }

    [Fact]
    public void In_the_valley_water_runs_short_and_the_farms_invest_and_take_profit_from_each_other()
    {
        string[] farms = ["upper", "middle", "lower"];
        var result = Study
            .Example(
                "valley",
                "forecast.paths=300",
                "alternatives={all: {}, upper: {upper_hurdle: 9}, middle: {middle_hurdle: 9}, lower: {lower_hurdle: 9}}"
            )
            .Run();
        var dates = result.AnswerAs<ForecastAnswer>().Alternatives[0].FirstInvestment;

        Assert.InRange(result.Alternatives[0].Outputs["shortage"].Mean, 0.1, 0.9);
        Assert.All(farms, farm => Assert.InRange(dates[farm].Never, 0, 0.25));
        Assert.All(dates.Values, entry => Assert.Equal(1, entry.ByYear.Sum() + entry.Never, 1e-9));
        foreach (var idle in result.Alternatives.Skip(1))
            Assert.All(farms.Except([idle.Name]), farm =>
                Assert.True(
                    idle.Outputs[$"{farm}.profit"].Mean > 1.05 * result.Alternatives[0].Outputs[$"{farm}.profit"].Mean
                )
            );
    }
}
