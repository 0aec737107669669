namespace WaterSim.Ecosystem.Tests.Actors;

public sealed class WaterTests
{
    [Theory]
    [InlineData("shares: {a: 0.9, b: 0.1}", 40, 6)]
    [InlineData("distribution: capacity", 20, 40)]
    [InlineData("priority: [b, a]", 0, 60)]
    [InlineData("distribution: price", 40, 20)]
    public void Each_distribution_shares_out_scarce_water_by_its_own_rule(string authority, double a, double b)
    {
        var means = Study
            .Of(
                $$$"""
                step: year
                years: 1
                discount_rate: 0
                water: {available: 70}
                authority: {reserved: {town: 10}, {{{authority}}} }
                markets: {m: {intercept: 10, slope: 0}}
                producers:
                  a: {market: m, capacity: 40, unit_cost: 1, water_per_unit: 1}
                  b: {market: m, capacity: 40, unit_cost: 2, water_per_unit: 2}
                """
            )
            .Means();

        Study.Close([a, b, 60 - a - b], [means["a.water"], means["b.water"], means["water.spilled"]]);
        Assert.Equal((9 * a) + (4 * b), means["welfare"], 1e-9);
        Assert.Equal(4, means.GetValueOrDefault("water.price", 4), 1e-9);
    }

    [Fact]
    public void A_hedging_reservoir_rations_before_it_is_empty()
    {
        double[] Used(double hedge) =>
            Study
                .Of(
                    $$$"""
                    step: year
                    years: 3
                    discount_rate: 0
                    water: {available: 0}
                    authority: {storage: {capacity: 100, release: 50, hedge: {{{hedge}}} }}
                    markets: {m: {intercept: 10, slope: 0}}
                    producers: {a: {market: m, capacity: 99, water_per_unit: 1}}
                    """
                )
                .Steps()["water.used"];

        Study.Close([50, 50, 0], Used(0));
        Study.Close([50, 25, 12.5], Used(0.5));
    }

    [Theory]
    [InlineData("shares: {a: 0.3, b: 0.3, dam: 0.2}")]
    [InlineData("distribution: capacity")]
    [InlineData("priority: [dam, b]")]
    [InlineData("distribution: price, charge: 2")]
    public void Water_and_money_are_conserved_in_every_step_of_random_paths(string authority)
    {
        var plan = Study.Of(
            $$$"""
            step: month
            years: 10
            discount_rate: 0.05
            inflows: {generator: {kind: arma, sites: {river: {mean: 3.3, noise_sd: 0.7, ar: [0.6], transform: log} } } }
            profiles: {dry: [0, 0, 1, 1, 2, 2, 3, 2, 1, 1, 0, 0]}
            water: {available: river}
            authority: {reserved: {town: {demand: 5 + dry, deficit_cost: 7}}, storage: {capacity: 90, initial: 30, release: 40, hedge: 0.4, evaporation: 0.01 * dry}, {{{authority}}} }
            markets:
              crops: {intercept: 60, slope: 1, volatility: 0.3}
              power: {price: 20, quantity: 20, elasticity: 0.7, competition: price-taking, volatility: 0.3, reversion: 1}
            producers:
              dam: {market: power, capacity: 20, unit_cost: 1, water_per_unit: 1, inflow: 6, storage: {capacity: 30, initial: 10, release: 0.3}}
              a: {market: crops, capacity: 10, unit_cost: 9, water_per_unit: dry, fixed_cost: 1, investment: {unit_cost: 400, step: 2, limit: 30}}
              b: {market: crops, capacity: 20, unit_cost: 5, water_per_unit: 1.5}
            """
        );

        for (int path = 0; path < 20; path++)
        {
            var steps = plan.Steps(path);
            for (int t = 0; t < 120; t++)
            {
                double Sum(params string[] names) => names.Sum(name => steps.GetValueOrDefault(name)?[t] ?? 0);
                double before = t == 0 ? 40 : steps["authority.storage"][t - 1] + steps["dam.storage"][t - 1];
                Assert.Equal(
                    before + Sum("water.available") + 6,
                    Sum(
                        "authority.storage",
                        "dam.storage",
                        "water.reserved",
                        "water.evaporated",
                        "water.spilled",
                        "dam.spill",
                        "a.water",
                        "b.water",
                        "dam.water"
                    ),
                    1e-9
                );
                Assert.Equal(
                    Sum("consumer_surplus", "authority.revenue", "a.profit", "b.profit", "dam.profit")
                        - Sum("a.investment")
                        - (7 * Sum("town.deficit")),
                    Sum("annual_welfare"),
                    1e-8
                );
                Assert.InRange(Sum("dam.storage"), 0, 30);
            }
        }
    }
}
