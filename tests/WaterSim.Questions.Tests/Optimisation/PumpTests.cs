using WaterSim.Questions.Frontiers;
using WaterSim.Questions.Optimise;

namespace WaterSim.Questions.Tests.Optimisation;

public sealed class PumpTests
{
    private static readonly PumpReference Grid = new(Repository.Data("reference/pump.csv"));
    private static readonly string[] Millions = ["model.objectives.millions=1e6 * cost", "optimize.minimize=millions"];
    private static readonly string[] FromTheMiddle =
    [
        "optimize.starts=1",
        "optimize.over.start.start=0.5",
        "optimize.over.stop.start=0.5",
    ];
    private static readonly string[] Brief =
    [
        "optimize.steps=600000",
        "optimize.steps_per_round=12",
        "optimize.validation=50",
    ];

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.9, 0.1)]
    [InlineData(1, 1)]
    public void One_search_finds_the_least_cost_even_from_a_plateau(double start, double stop) =>
        Assert.InRange(
            Excess([
                .. Brief,
                "optimize.starts=1",
                $"optimize.over.start.start={start}",
                $"optimize.over.stop.start={stop}",
            ]),
            -0.001,
            0.01
        );

    [Fact]
    public void The_search_is_the_same_in_any_unit_of_cost()
    {
        string[] settings = [.. FromTheMiddle, "optimize.steps=30000", "optimize.validation=2"];
        var plain = Answer(settings);
        var scaled = Answer([.. settings, .. Millions]);
        Assert.All(plain.Searches[0].End, entry => Assert.Equal(entry.Value, scaled.Searches[0].End[entry.Key], 1e-6));
    }

    [Theory]
    [InlineData("optimize.steps_per_round=1", "optimize.steps=300", "optimize.differences=forward")]
    [InlineData("optimize.steps_per_round=100", "optimize.steps=5000", "optimize.differences=simultaneous")]
    [InlineData("optimize.replications_per_step=2", "optimize.steps=20", "optimize.differences=central")]
    public void Threads_apart_give_the_same_bits_as_threads_together(params string[] settings)
    {
        string[] all = [.. settings, "optimize.starts=2", "optimize.validation=2", "model.years=10"];
        var together = Lab.Study("pump", all);
        var apart = Lab.Study("pump", [.. all, "optimize.threads=separate"]);
        Assert.Equal(together.Answer().Answer.GetRawText(), apart.Answer().Answer.GetRawText());
        together.SurvivesInterruptions();
        apart.SurvivesInterruptions();
    }

    [Fact]
    public void A_search_that_pauses_in_mid_simulation_gives_the_same_bits() =>
        Lab.Study("pump", "optimize.steps=40000", "optimize.starts=1", "optimize.validation=100", "model.years=5")
            .SurvivesInterruptions();

    [Fact]
    public void A_tail_risk_is_optimised_on_blocks_of_replications()
    {
        var answer = Answer(
            "optimize.minimize=cvar_cost",
            "optimize.steps=60",
            "optimize.starts=1",
            "optimize.validation=200",
            "model.years=20",
            "optimize.over.start.start=0.9"
        );
        Assert.Equal(40, answer.ReplicationsPerStep);
        Assert.True(answer.Gain!.Mean > 3 * answer.Gain.HalfWidth);
    }

    [Fact]
    public void The_frontier_is_within_two_percent_of_the_grid_and_spread_along_it() =>
        CheckFrontier("frontier.steps=480000", "frontier.validation=500");

    [Theory(Explicit = true)]
    [InlineData("as written", 18)]
    [InlineData("in millions", 18)]
    [InlineData("from the middle", 15)]
    public void Most_of_twenty_seeds_end_within_one_percent(string variant, int least)
    {
        string[] settings = variant switch
        {
            "as written" => [],
            "in millions" => Millions,
            "from the middle" => FromTheMiddle,
            _ => throw new ArgumentOutOfRangeException(nameof(variant)),
        };
        double[] excesses = [.. Enumerable.Range(1, 20).Select(seed => Excess([.. settings, $"seed={seed}"]))];
        TestContext.Current.SendDiagnosticMessage(
            $"{variant}: {string.Join(' ', excesses.Select(excess => $"{excess:0.00%}"))}"
        );
        Assert.InRange(excesses.Count(excess => excess <= 0.01), least, 20);
    }

    [Fact(Explicit = true)]
    public void The_frontier_holds_with_default_settings_on_five_seeds() =>
        Assert.All(Enumerable.Range(1, 5), seed => CheckFrontier($"seed={seed}"));

    private static OptimiseAnswer Answer(params string[] settings) =>
        Lab.Study("pump", settings).AnswerAs<OptimiseAnswer>();

    private static (double Cost, double Risk) OnTheGrid(IReadOnlyDictionary<string, double> rule) =>
        Grid.At(rule["start"], rule["stop"]);

    private static double Excess(string[] settings) =>
        (OnTheGrid(Answer(settings).Parameters).Cost / Grid.LeastCost) - 1;

    private static void CheckFrontier(params string[] settings)
    {
        var points = Lab.Study("pump-frontier", settings).AnswerAs<FrontierAnswer>().Points;
        Assert.All(points.Zip(points.Skip(1)), pair =>
            Assert.True(pair.First.Risk.Mean < pair.Second.Risk.Mean && pair.First.Cost.Mean > pair.Second.Cost.Mean)
        );

        var inRange = points
            .Select(point => OnTheGrid(point.Parameters))
            .Where(point => point.Risk is >= 0.01 and <= 2)
            .ToList();
        double[] excesses =
        [
            .. inRange.Select(point => ((point.Cost - (40 * point.Risk)) / Grid.LeastOperatingCost(point.Risk)) - 1),
        ];
        TestContext.Current.SendDiagnosticMessage(
            string.Join(' ', inRange.Zip(excesses, (point, excess) => $"{point.Risk:G3}: {excess:0.00%}"))
        );
        Assert.InRange(inRange.Count, 5, 8);
        Assert.InRange(inRange[^1].Risk / inRange[0].Risk, 20, 200);
        Assert.All(excesses, excess => Assert.InRange(excess, -0.01, 0.02));
    }
}
