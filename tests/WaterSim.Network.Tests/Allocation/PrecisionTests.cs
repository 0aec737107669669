namespace WaterSim.Network.Tests.Allocation;

public sealed class PrecisionTests
{
    [Theory]
    [InlineData("1e9")]
    [InlineData("1e18")]
    public void A_vast_capacity_gives_the_flows_of_an_unlimited_one(string vast)
    {
        string[] spillways = ["5", "7", "24"];
        var expected = Study.Load("basins/loops.yaml", "model.years=20").Series();

        var actual = Study
            .Load(
                "basins/loops.yaml",
                ["model.years=20", .. spillways.Select(link => $"model.links.{link}.capacity={vast}")]
            )
            .Series();

        Assert.All(expected, column => Study.Close(column.Value, actual[column.Key]));
    }

    [Theory]
    [InlineData(1e-9, 1)]
    [InlineData(1e9, 1e-6)]
    [InlineData(1, 1e9)]
    public void Units_of_water_and_money_do_not_change_the_allocation(double water, double money)
    {
        var expected = Triangle(1, 1);

        Assert.All(Triangle(water, money).Where(column => column.Key != "cost"), column =>
            Study.Close(expected[column.Key], column.Value.Select(value => value / water))
        );
    }

    private static Dictionary<string, double[]> Triangle(double water, double money) =>
        Study
            .Of(
                $$"""
                step: month
                years: 20
                inflows: {generator: {kind: arma, sites: {q: {mean: 0, noise_sd: 0.8, transform: log} } } }
                parameters: {w: {{water}}, m: {{money}} }
                nodes:
                  river: {type: inflow, flow: 14 * w * q}
                  a: {type: reservoir, capacity: 30 * w, value: 0.3 * m}
                  b: {type: reservoir, capacity: 20 * w, value: 0.7 * m}
                  c: {type: reservoir, capacity: 10 * w, value: 1.9 * m}
                  town: {type: demand, demand: 9 * w, deficit_cost: 9 * m}
                  farm: {type: demand, demand: 11 * w, deficit_cost: 1.3 * m}
                  sea: {type: outlet}
                links:
                  - {from: river, to: a}
                  - {from: a, to: b, capacity: 15 * w, cost: 0.1 * m}
                  - {from: a, to: c, capacity: 6 * w, cost: 0.11 * m}
                  - {from: b, to: c, capacity: 5 * w, cost: 0.2 * m}
                  - {from: b, to: farm}
                  - {from: c, to: town}
                  - {from: a, to: sea}
                """
            )
            .Series();
}
