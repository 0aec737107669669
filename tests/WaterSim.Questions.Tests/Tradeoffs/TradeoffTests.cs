using WaterSim.Experiments.Tradeoffs;
using WaterSim.Questions.Tradeoffs;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Tests.Tradeoffs;

public sealed class TradeoffTests
{
    // Vicens and Schaake's Table 4, and a plan that is worse than WT1 on both counts.
    private const string RioColorado =
        "WT1: {n: 56.5, r: 4.7}, WT1-N: {n: 58.9, r: 0.5}, WT1-R: {n: 42.5, r: 5.4}, poor: {n: 50, r: 3}";

    [Fact]
    public void The_Rio_Colorado_plans_each_win_under_the_papers_weights()
    {
        var answer = Study(RioColorado, "weights: [[1, 0], [0, 1], {national: 1, regional: 1}], indifference: 0.3")
            .AnswerAs<TradeoffAnswer>();
        Assert.Equal(["WT1-N", "WT1-R", "WT1"], answer.BestByWeights.Select(choice => choice.Best));
        Assert.Equal(["WT1-N", "WT1", "WT1-R"], answer.Noninferior);
        Assert.InRange(answer.NoninferiorProbability, 0.99, 1);
    }

    [Fact]
    public void Each_objective_is_discounted_at_its_own_rate()
    {
        var answer = Study(
                RioColorado,
                "weights: [[1, 1]], indifference: 10, horizon_years: 50",
                ", discount_rate: 0.1"
            )
            .AnswerAs<TradeoffAnswer>();
        Assert.Equal(
            Enumerable.Range(1, 50).Sum(year => Math.Pow(1.1, -year)),
            answer.Objectives[0].PresentValueFactor,
            1e-9
        );
        Assert.Equal(50, answer.Objectives[1].PresentValueFactor);
        Assert.Equal((9.914814 * 56.5) + (50 * 4.7), answer.BestByWeights[0].Value, 10.0);
    }

    [Fact]
    public void The_guarantee_holds_at_the_slippage_configuration()
    {
        const int Repeats = 1500;
        var plan = Study(
            "a: {n: 50, r: 20}, b: {n: 50, r: 20}, c: {n: 52, r: 20}",
            "weights: [[1, 0], [1, 1]], indifference: 1.97"
        );
        var audit = new Studies.Audits.Audit(plan, new ParallelOptions { MaxDegreeOfParallelism = 2 })
        {
            TruthReplications = 400_000,
        }.Run(Repeats);
        Lab.AtLeast(0.95, audit.Achieved, Repeats);
        Assert.InRange(audit.Achieved, 0, 0.995);
    }

    [Fact]
    public void The_noninferior_set_is_that_of_a_comparison_of_all_pairs()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double[][] means =
            [
                .. Enumerable.Range(0, 12).Select(_ => new double[] { random.Next(4), random.Next(4), random.Next(4) }),
            ];
            var expected = Enumerable
                .Range(0, 12)
                .Where(i =>
                    !means.Any(other =>
                        !other.SequenceEqual(means[i]) && other.Zip(means[i]).All(pair => pair.First >= pair.Second)
                    )
                );
            Assert.Equal(expected, NoninferiorSet.Of(means));
        }
    }

    [Fact]
    public void The_chance_of_the_set_matches_a_closed_form()
    {
        // The first is surely ahead in one objective, so both are noninferior if the second is ahead in the other: Φ(1
        // / √2) = 0.760.
        var (ofSet, ofPoints) = NoninferiorSet.Probability(
            [
                [100, 0],
                [0, 1],
            ],
            [
                new double[,]
                {
                    { 1, 0.5 },
                    { 0.5, 1 },
                },
                new double[,]
                {
                    { 0, 0 },
                    { 0, 1 },
                },
            ],
            1
        );
        Assert.Equal(0.760, ofSet, 0.02);
        Assert.Equal([1, ofSet], ofPoints);
    }

    [Fact]
    public void The_result_survives_checkpoints_and_pauses() =>
        Study(RioColorado, "weights: [[1, 2]], indifference: 1").SurvivesInterruptions();

    [Theory]
    [InlineData("weights: [[1]]", "1 weight for 2 objectives")]
    [InlineData("weights: [[0, 0]]", "Every weight")]
    [InlineData("weights: [1, 2]", "double the brackets")]
    [InlineData("weights: [{nationl: 1}]", "Did you mean \"national\"")]
    [InlineData("weights: [[1, -1]]", "at least 0")]
    public void Bad_input_says_what_to_change(string keys, string fragment) =>
        Lab.Refused(() => Study(RioColorado, $"{keys}, indifference: 1"), fragment);

    // Two rivers that run to the sea and to a town, whose flows stand for two kinds of income.
    private static Plan Study(string alternatives, string keys, string discounting = "") =>
        Registry.Reader.Parse(
            $$"""
            model:
              kind: network
              step: year
              years: 1
              parameters: {n: 1, r: 1}
              inflows: {generator: {kind: arma, sites: {a: {mean: 1, noise_sd: 0.1}, b: {mean: 1, noise_sd: 0.1} } } }
              nodes:
                first: {type: inflow, flow: n * a}
                second: {type: inflow, flow: r * b}
                sea: {type: outlet}
                town: {type: demand, demand: 1000, deficit_cost: 1}
                lake: {type: outlet}
              links: [{from: first, to: sea}, {from: second, to: town}, {from: second, to: lake}]
              objectives: {national: spill, regional: 1000 - deficit}
            alternatives: { {{alternatives}} }
            tradeoff: {objectives: [{maximize: national{{discounting}} }, {maximize: regional}], {{keys}} }
            """
        );
}
