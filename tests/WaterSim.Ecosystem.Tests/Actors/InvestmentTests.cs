using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Plans;

namespace WaterSim.Ecosystem.Tests.Actors;

public sealed class InvestmentTests
{
    // A monopolist with capacity k up to 50 earns k (100 - k). Less interest of 0.1 x 200 k, that is largest at 40,
    // where it returns 30%.
    [Theory]
    [InlineData("threshold: 0.29", "", new[] { 0, 40, 40, 40.0 })]
    [InlineData("threshold: 0.31", "", new[] { 0, 0, 0, 0.0 })]
    [InlineData("threshold: 0.29, lead_time: 3", "", new[] { 0, 0, 0, 40.0 })]
    [InlineData("threshold: 0.29, averaging: 2", "", new[] { 0, 0, 40, 40.0 })]
    [InlineData("threshold: 0.29", ", depreciation: 0.25", new[] { 0, 40, 30, 22.5 })]
    [InlineData("threshold: 0.2", ", water_per_unit: 50", new[] { 0, 20, 20, 20.0 })]
    [InlineData("threshold: 0.2", ", fixed_cost: 20", new[] { 0, 30, 30, 30.0 })]
    public void A_producer_builds_its_best_expansion_when_the_return_passes_its_threshold(
        string terms,
        string more,
        double[] capacities
    ) => Study.Close(capacities, Monopolist(terms, more).Steps()["a.capacity"]);

    [Theory]
    [InlineData("false", 0)]
    [InlineData("true", 10)]
    [InlineData("{growth: 0.05}", 21)]
    public void Present_values_discount_each_year_and_may_let_the_last_recur(string perpetuity, double laterYears)
    {
        var means = Monopolist("threshold: 0.29", "", $"perpetuity: {perpetuity}").Means();

        Assert.Equal(-8000 + (2400 * ((1 / 1.1) + (1 / 1.21) + ((1 + laterYears) / 1.331))), means["a.npv"], 1e-8);
        Study.Close([1800, 2000, 1], [means["a.profit"], means["a.investment"], means["a.invested"]]);
    }

    [Theory]
    [InlineData("shares: {a: 0.4, b: 0.3, c: 0.3}")]
    [InlineData("distribution: capacity")]
    [InlineData("priority: [b, a, c]")]
    public void The_expansion_is_the_best_that_running_every_size_finds(string authority)
    {
        var random = new Random(1);
        int built = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            int[] n = [.. Enumerable.Range(0, 6).Select(_ => random.Next(1, 30))];
            var plan = Study.Of(
                $$$"""
                step: year
                years: 1
                discount_rate: 0.1
                parameters: {added: 0}
                water: {available: {{{5 * n[0]}}} }
                authority: { {{{authority}}} }
                markets: {m: { {{{(
                    trial % 2 == 0 ? "intercept: 100, slope: 1" : "price: 50, quantity: 50, elasticity: 0.9"
                )}}} }}
                producers:
                  a: {market: m, capacity: {{{n[1]}}} / 3 + added, unit_cost: {{{n[
                    2
                ]}}}, water_per_unit: 1, investment: {unit_cost: 150, step: 2, limit: {{{n[
                    1
                ]}}} / 3 + 30, threshold: 0.15}}
                  b: {market: m, capacity: {{{n[3]}}}, unit_cost: {{{n[4]}}}, water_per_unit: 2}
                  c: {market: m, capacity: {{{n[5]}}}, unit_cost: 30, water_per_unit: 0.5}
                """,
                "alternatives: {grid: {added: {from: 0, to: 30, step: 2} } }\nsimulate: {replications: 1}"
            );
            var outputs = plan.Run().Alternatives.Select(alternative => alternative.Outputs).ToList();

            double Extra(int steps) => outputs[steps]["a.profit"].Mean - outputs[0]["a.profit"].Mean;
            int best = Enumerable.Range(1, 15).MaxBy(steps => Extra(steps) - (0.1 * 300 * steps));
            double expected = Extra(best) / (300 * best) > 0.15 ? 300 * best : 0;
            Assert.Equal(expected, outputs[0]["a.investment"].Mean);
            built += Math.Sign(expected);
        }

        Assert.InRange(built, 5, 29);
    }

    [Theory]
    [InlineData("0.1", "0.1")]
    [InlineData("0.2", "0.08")]
    [InlineData("0.3", "0.14")]
    public void A_real_option_is_worth_what_backward_induction_says(string volatility, string threshold)
    {
        var row = Repository
            .Reference("real-option.csv")
            .Where(row => row["volatility"] == volatility)
            .MinBy(row => Math.Abs(double.Parse(row["threshold"]) - double.Parse(threshold)))!;
        var plan = Study.Load(
            "real-option",
            "optimize=null",
            "simulate.replications=15000",
            $"model.parameters={{sigma: {volatility}, hurdle: {row["threshold"]}}}"
        );

        var npv = plan.Run().Alternatives[0].Outputs["farm.npv"];

        // Three standard errors.
        Assert.Equal(double.Parse(row["npv"]), npv.Mean, 1.5 * npv.HalfWidth!.Value);
    }

    [Fact]
    public void A_path_is_the_same_alone_in_a_block_and_when_saved_half_way()
    {
        var plan = Study.Example("valley");
        var (info, run, resumed) = (plan.Model.Info, plan.Model.CreateRun(), plan.Model.CreateRun());
        Replica[] replicas =
        [
            .. Enumerable
                .Range(0, 27)
                .Select(path => new Replica(plan.Alternatives[0].Parameters, new RandomStreams(1, 0, path))),
        ];
        double[] together = new double[replicas.Length * info.Outputs.Count];
        double[] alone = new double[info.Outputs.Count];
        run.Replicate(info, replicas, together);

        run.Start(replicas[^1].Parameters, replicas[^1].Streams);
        run.Advance(17);
        resumed.Start(replicas[^1].Parameters, replicas[^1].Streams);
        resumed.Restore(run.Save());
        resumed.Advance(info.Steps - 17);
        resumed.Observe(alone);

        Assert.Equal(together[^alone.Length..], alone);
    }

    private static Plan Monopolist(string terms, string more, string model = "") =>
        Study.Of(
            $$$"""
            step: year
            years: 4
            discount_rate: 0.1
            water: {available: 1000}
            authority: {shares: {a: 1}}
            markets: {m: {intercept: 100, slope: 1}}
            producers: {a: {market: m, capacity: 0{{{more}}}, investment: {unit_cost: 200, step: 10, limit: 90, {{{terms}}} } } }
            {{{model}}}
            """
        );
}
