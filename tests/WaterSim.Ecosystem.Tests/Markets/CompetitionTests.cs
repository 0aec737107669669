using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Tests.Markets;

public sealed class CompetitionTests
{
    [Theory]
    [InlineData(0, 30, 20, 10, 40)]
    [InlineData(1, 12, 26, 16, 46)]
    public void Three_farms_reach_the_closed_form_with_ample_and_with_scarce_water(
        int alternative,
        double upper,
        double middle,
        double lower,
        double price
    )
    {
        var means = Study.Load("cournot").Means(alternative);

        Study.Close(
            [upper, middle, lower, price],
            [means["upper.production"], means["middle.production"], means["lower.production"], means["crops.price"]]
        );
        Assert.Equal(Math.Pow(100 - price, 2) / 2, means["consumer_surplus"], 1e-9);
        Assert.Equal(
            means["consumer_surplus"] + ((price - 10) * upper) + ((price - 20) * middle) + ((price - 30) * lower),
            means["welfare"],
            1e-9
        );
    }

    [Fact]
    public void Like_firms_under_constant_elasticity_have_the_Lerner_mark_up()
    {
        double price = Competition.Clear(
            InverseDemand.Isoelastic(10, 100, 0.8, 1000),
            true,
            [6, 6, 6, 6],
            [1e6, 1e6, 1e6, 1e6],
            new double[4],
            1
        );

        Assert.Equal(6 / (1 - (1 / (4 * 0.8))), price, 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void On_random_markets_no_producer_gains_by_changing_its_output_alone(bool isCournot)
    {
        const int Tried = 40;
        var random = new Random(1);
        double Sometimes(double usual, double special) => random.Next(5) == 0 ? special : usual;
        for (int trial = 0; trial < 5000; trial++)
        {
            double renewables = Sometimes(0, 80 * random.NextDouble());
            var demand =
                trial % 2 == 0
                    ? InverseDemand.Linear(100 * random.NextDouble(), Sometimes(2 * random.NextDouble(), 0), renewables)
                    : InverseDemand.Isoelastic(
                        30,
                        50,
                        Sometimes(0.2 + (3 * random.NextDouble()), 1),
                        30 + (200 * random.NextDouble()),
                        renewables
                    );
            double[] costs =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 9))
                    .Select(_ => Sometimes(10 * random.Next(7), 60 * random.NextDouble())),
            ];
            double[] limits = Array.ConvertAll(costs, _ => Sometimes(60 * random.NextDouble(), 0));
            double[] outputs = new double[costs.Length];

            double price = Competition.Clear(demand, isCournot, costs, limits, outputs, 100 * random.NextDouble());
            double total = outputs.Sum() + renewables;

            Assert.Equal(demand.PriceOf(total), price, 1e-9 * (1 + price));
            for (int i = 0; i < costs.Length; i++)
            {
                double Profit(double output) =>
                    ((isCournot ? demand.PriceOf(total - outputs[i] + output) : price) - costs[i]) * output;
                var others = Enumerable
                    .Range(0, Tried + 1)
                    .Select(k => limits[i] * k / Tried)
                    .Append(0.999 * outputs[i])
                    .Append(Math.Min(limits[i], 1.001 * outputs[i]));
                Assert.InRange(outputs[i], 0, limits[i]);
                Assert.True(others.Max(Profit) <= Profit(outputs[i]) + 1e-8, $"Producer {i} gains in trial {trial}.");
            }
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2)]
    public void Consumer_surplus_is_the_area_above_the_price(double elasticity)
    {
        var demand = InverseDemand.Isoelastic(10, 100, elasticity, 50);

        double area =
            Enumerable.Range(0, 120_000).Sum(i => demand.PriceOf((i + 0.5) / 1000) - demand.PriceOf(120)) / 1000;

        Assert.Equal(area, demand.Surplus(120), 1e-4);
    }
}
