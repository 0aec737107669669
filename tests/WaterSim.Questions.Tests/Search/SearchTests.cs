using MathNet.Numerics.Distributions;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Search;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Tests.Search;

public sealed class SearchTests
{
    // Cheng's example: the top 10 of 230.
    private const double Spread = 0.0322 * 0.0322;
    private const double Noise = 0.000563 * 0.000563;
    private const double Top = 10.0 / 230;

    // Of a population's sums, whose cells are a quarter of a standard deviation wide.
    private const double GridError = 0.005;

    [Theory]
    [InlineData(1, 0.522)]
    [InlineData(2, 0.771)]
    [InlineData(3, 0.891)]
    [InlineData(5, 0.975)]
    [InlineData(10, 0.999)]
    public void Inclusion_matches_Chengs_table_1(int top, double printed) =>
        Assert.Equal(printed, BudgetSplit.Inclusion(120, 230, top), 0.0005);

    [Theory]
    [InlineData(100, 0.9694)]
    [InlineData(200, 0.9909)]
    [InlineData(500, 0.9913)]
    [InlineData(1000, 0.9782)]
    [InlineData(2000, 0.9325)]
    public void The_chance_matches_Chengs_table_2_as_recomputed(int candidates, double expected) =>
        Assert.Equal(expected, BudgetSplit.Probability(candidates, Spread, candidates * Noise, Top), 0.0001);

    [Fact]
    public void The_best_split_is_near_320_or_the_whole_of_a_shorter_list()
    {
        Assert.InRange(BudgetSplit.BestCount(100_000, Spread, n => n * Noise, Top), 305, 335);
        Assert.Equal(230, BudgetSplit.BestCount(230, Spread, n => n * Noise, Top));
    }

    [Fact]
    public void The_pilots_components_are_those_of_a_two_way_analysis_of_variance()
    {
        // By hand: the mean square is 33.5 for candidates and 1/6 for residuals.
        double[][] trials =
        [
            [1, 4, 9],
            [3, 5, 11.0],
        ];
        var unbiased = VarianceComponents.Of(trials, published: false, sign: 1);
        var printed = VarianceComponents.Of(trials, published: true, sign: 1);
        Assert.Equal(1.0 / 6, unbiased.Noise, 1e-9);
        Assert.Equal((33.5 - (1.0 / 6)) / 2, unbiased.Spread, 1e-9);
        Assert.Equal(33.5 / 3, printed.Spread, 1e-9);
        Assert.Equal(1.0 / 18, printed.Noise, 1e-9);
    }

    [Theory]
    [InlineData(100, 0.9694)]
    [InlineData(2000, 0.9325)]
    public void A_normal_population_gives_Chengs_table_2(int candidates, double expected) =>
        Assert.Equal(
            expected,
            new CandidatePopulation(Top, Math.Sqrt(Spread / (candidates * Noise)), skew: 0, bend: 0).Chance(candidates),
            GridError
        );

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_lognormal_population_gives_the_chance_that_plain_sampling_finds(double skew)
    {
        // The top 5% begin at z = 1.645, and the true scores have a slope of 1 there. Three standard errors of 10,000
        // searches are 0.015.
        var random = new Random(1);
        int right = Enumerable.Range(0, 10_000).Count(_ => WinnersNormalScore() > 0);
        Assert.Equal(
            right / 10_000.0,
            new CandidatePopulation(0.05, slope: 1, skew, bend: 0).Chance(50),
            0.015 + GridError
        );

        double WinnersNormalScore()
        {
            var candidates = Enumerable.Range(0, 50).Select(_ => Normal.Sample(random, -1.645, 1));
            return candidates.MaxBy(z => (Math.Exp(skew * z) / skew) + Normal.Sample(random, 0, 1));
        }
    }

    // Nearly normal; skewed either way; with a cliff; and noisier the better. Cheng's formula is 13 to 23 points out in
    // all but the first.
    [Theory]
    [InlineData("a + b + c + d + e + f", "sd: 12, cross_correlation: 0.8")]
    [InlineData("exp(2 * (a + b + c + d + e + f)) / 50", "sd: 6")]
    [InlineData("-exp(2 * (a + b + c + d + e + f)) / 500", "sd: 40")]
    [InlineData("a + b + c + d + e + f + if(a > 0.2, 30, 0)", "sd: 6")]
    [InlineData("a + b + c + d + e + f", "sd: 60 / exp(a + b + c + d + e + f)")]
    public void The_stated_chance_is_close_to_the_one_achieved(string mean, string noise)
    {
        var audit = Study("budget: {years: 20000}, top_percent: 2", mean, noise).Audit(300);
        Assert.Equal(audit.Achieved, audit.Means["probability"], 0.1);
        Assert.InRange(audit.MeanSteps, 18_000, 20_000);
    }

    [Fact]
    public void Skewed_candidates_get_longer_runs_than_the_published_estimators_give()
    {
        const string Skewed = "exp(2 * (a + b + c + d + e + f)) / 50";
        const string Keys = "budget: {years: 20000}, top_percent: 2, common_random_numbers: false";
        var adapted = Study(Keys, Skewed, "sd: 6");
        var published = Study($"{Keys}, pilot: {{estimators: published}}", Skewed, "sd: 6");
        Assert.InRange(adapted.Audit(200).Achieved - published.Audit(200).Achieved, 0.05, 1);
    }

    [Fact]
    public void Candidates_that_differ_by_noise_alone_draw_a_warning() =>
        Assert.Contains(
            "blind pick",
            Study("budget: {years: 20000}", "(a + b + c + d + e + f) / 1000").Answer().Warnings.Single()
        );

    [Fact]
    public void A_deadline_is_kept_on_a_computer_that_slows_down_and_its_design_repeats_exactly()
    {
        var plan = Study("budget: {seconds: 10}");
        using var simulator = new Simulator(plan.Model);
        var search = plan.Start();
        double seconds = 0;
        while (search.Next() is { } round)
        {
            double taken = round.Work.Sum(work => work.StepsLeft(plan.Model)) / (seconds < 4 ? 5000 : 2500);
            search.Accept(simulator.Perform(round.Work), TimeSpan.FromSeconds(taken));
            seconds += taken;
        }

        var answer = plan.Conclude(search).Result.AnswerAs<SearchAnswer>();
        Assert.InRange(seconds, 7, 10);
        Assert.Equal(
            answer.Parameters,
            Study($"budget: {{seconds: 10}}, candidates: {answer.Candidates}, years_each: {answer.YearsEach}")
                .AnswerAs<SearchAnswer>()
                .Parameters
        );
    }

    [Fact]
    public void A_finite_list_is_tried_at_most_once()
    {
        var answer = Lab.Gaussian(
                "search: {maximize: value, budget: {years: 100000}}",
                Enumerable.Range(0, 20).Select(i => ((double)i, 1.0))
            )
            .AnswerAs<SearchAnswer>();
        Assert.Equal((20, "a19"), (answer.Candidates, answer.Winner));
        Assert.InRange(answer.Probability, 0.99, 1);
    }

    [Fact]
    public void Listed_candidates_with_the_same_values_keep_their_own_names() =>
        Assert.Equal(
            ["a0", "a1", "a2"],
            Lab.Gaussian("search: {maximize: value, budget: {years: 1000}}", [(1, 1), (1, 1), (0, 1)])
                .Answer()
                .Alternatives.Select(finalist => finalist.Name)
                .Order()
        );

    [Fact]
    public void A_tiny_top_share_is_not_rounded_to_nothing() =>
        Assert.Contains("top 0.001%", Study("budget: {years: 1000}, top_percent: 0.001").Answer().Summary);

    [Fact]
    public void The_result_survives_checkpoints_and_pauses() =>
        Study("budget: {years: 30000}, constraints: [a + b = 1]").SurvivesInterruptions();

    [Theory]
    [InlineData("budget: {years: 20}", "smaller than the pilot")]
    [InlineData("budget: {years: 1000, seconds: 1}", "either years or seconds")]
    [InlineData("candidates: 10", "needs a budget")]
    [InlineData("budget: {years: 1000}, top_percent: 100", "below 100")]
    public void Bad_input_says_what_to_change(string keys, string fragment) => Lab.Refused(() => Study(keys), fragment);

    private static Plan Study(string keys, string mean = "a + b + c + d + e + f", string noise = "sd: 3")
    {
        string ranges = string.Join(", ", "abcdef".Select(name => $"{name}: {{min: 0, max: 1}}"));
        return Registry.Reader.Parse(
            $$"""
            model: {kind: gaussian, years: 50, parameters: {a: 0, b: 0, c: 0, d: 0, e: 0, f: 0}, mean: "{{mean}}", {{noise}} }
            search: {minimize: value, over: { {{ranges}} }, {{keys}} }
            """
        );
    }
}
