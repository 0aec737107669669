using WaterSim.Questions.Frontiers;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Tests.Optimisation;

public sealed class FrontierTests
{
    [Fact]
    public void A_straight_frontier_is_still_covered_evenly()
    {
        // Any one price of risk would buy all the water or none.
        var points = Purchase("points: 5, risk_range: [1, 9]").AnswerAs<FrontierAnswer>().Points;
        Assert.Equal(5, points.Count);
        Assert.All(points.Index(), entry => Assert.Equal(1 + (2 * entry.Index), entry.Item.Risk.Mean, 0.3));
        Assert.All(points, point => Assert.Equal(3 * (10 - point.Risk.Mean), point.Cost.Mean, 1e-6));
    }

    [Fact]
    public void A_range_that_cannot_be_had_is_named_and_the_ends_are_given()
    {
        var result = Purchase("risk_range: [20, 30]").Answer();
        Assert.Contains(result.Warnings, warning => warning.Contains("reaches past the frontier"));
        Assert.Equal(2, result.AnswerAs<FrontierAnswer>().Points.Count);
    }

    [Fact]
    public void The_result_survives_checkpoints_and_pauses() =>
        Lab.Study(
                "pump-frontier",
                "frontier.steps=24000",
                "frontier.points=3",
                "frontier.validation=50",
                "model.years=10"
            )
            .SurvivesInterruptions();

    [Fact]
    public void Reliability_named_as_the_risk_draws_a_warning() =>
        Assert.Contains(Lab.Study("pump-frontier", "frontier.risk=reliability").Warnings, warning =>
            warning.Fix!.Contains("1 - reliability")
        );

    [Theory]
    [InlineData("frontier.risk_range=[2, 1]", "the lower first")]
    [InlineData("frontier.risk=operating_cost", "both the cost and the risk")]
    [InlineData("frontier.points=1", "at least 2")]
    public void Bad_input_says_what_to_change(string setting, string fragment) =>
        Lab.Refused(() => Lab.Study("pump-frontier", setting), fragment);

    private static Plan Purchase(string keys) =>
        Registry.Reader.Parse(
            $$"""
            model:
              kind: network
              step: year
              years: 1
              parameters: {bought: 5}
              nodes:
                seller: {type: source, limit: bought, cost: 3}
                town: {type: demand, demand: 10, deficit_cost: 100}
              links: [{from: seller, to: town}]
              objectives: {bill: cost - 100 * deficit}
            frontier: {cost: bill, risk: deficit, over: {bought: {min: 0, max: 10} }, {{keys}} }
            """
        );
}
