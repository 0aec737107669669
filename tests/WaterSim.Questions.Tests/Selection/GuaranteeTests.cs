using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Select;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tests.Selection;

public sealed class GuaranteeTests
{
    private const int Repeats = 2000;

    [Fact]
    public void Dudewicz_and_Dalal_is_right_exactly_as_often_as_guaranteed_at_the_slippage_configuration()
    {
        // Three standard errors of 10,000 repeats.
        Assert.Equal(0.95, Lab.Study("slippage").Audit(10_000).Achieved, 0.0066);
    }

    [Theory]
    [InlineData("procedure: rinott", 2, 0)]
    [InlineData("procedure: rinott, screening: true", 5, 0)]
    [InlineData("procedure: dudewicz-dalal, screening: true", 5, 0)]
    [InlineData("procedure: kim-nelson", 2, 0)]
    [InlineData("procedure: kim-nelson", 5, 0.8)]
    [InlineData("procedure: auto", 2, 0)]
    [InlineData("procedure: auto", 5, 0.8)]
    public void The_guarantee_and_the_distances_hold_under_unequal_variances(
        string keys,
        int alternatives,
        double correlation
    )
    {
        var audit = Lab.Gaussian(Select(keys), Lab.Slippage(alternatives), $"cross_correlation: {correlation}")
            .Audit(Repeats);

        Lab.AtLeast(0.9, audit.Achieved, Repeats);
        Lab.AtLeast(0.9, audit.Means["distances_covered"], Repeats);
    }

    [Fact]
    public void The_shortcut_among_many_survivors_drops_exactly_those_that_the_full_rule_drops()
    {
        var random = new Random(1);
        List<double>[] values =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(i => Enumerable.Range(0, 10).Select(_ => (1 + (i % 3)) * random.NextDouble()).ToList()),
        ];
        double[] scores = [.. values.Select(_ => random.NextDouble())];
        var elimination = new EliminationRule(i => values[i], 400, 10, new SelectionRequirement(0.95, 0.1, 10));
        var expected = Enumerable
            .Range(0, 400)
            .Where(i => !Enumerable.Range(0, 400).Any(rival => scores[rival] - scores[i] > Margin(i, rival)))
            .ToList();

        Assert.InRange(expected.Count, 20, 380);
        Assert.Equal(expected, elimination.Survivors(Enumerable.Range(0, 400), i => scores[i], 20).Order());

        double Margin(int point, int rival)
        {
            double variance = PairedStatistics.Differences(values[point], values[rival]).Variance;
            return Math.Max(0, (elimination.H * elimination.H * variance / (2 * 0.1 * 20)) - 0.05);
        }
    }

    [Fact]
    public void Nelson_and_Matejcik_holds_under_sphericity_and_does_not_warn()
    {
        var plan = Lab.Gaussian(
            Select("procedure: nelson-matejcik"),
            Lab.Slippage(5, equal: true),
            "cross_correlation: 0.8"
        );

        Lab.AtLeast(0.9, plan.Audit(Repeats).Achieved, Repeats);
        Assert.Empty(plan.Answer().Warnings);
    }

    [Fact]
    public void Nelson_and_Matejcik_fails_under_unequal_variances_and_says_so()
    {
        var plan = Lab.Gaussian(Select("procedure: nelson-matejcik"), Lab.Slippage(10), "cross_correlation: 0.8");

        Assert.False(plan.Audit(Repeats).Consistent);
        Assert.Contains(plan.Answer().Warnings, warning => warning.Contains("sphericity"));
        Assert.Equal(GuaranteeKind.Heuristic, plan.Answer().Guarantee!.Kind);
    }

    [Fact]
    public void Batches_of_one_correlated_run_keep_the_guarantee()
    {
        var plan = Lab.Gaussian(Select("procedure: rinott, method: single-run"), [(0, 10), (1, 10)], "lag1: 0.8");

        // The correlation time is (1 + 0.8) / (1 - 0.8) = 9 years.
        Assert.InRange(plan.AnswerAs<SelectAnswer>().BatchYears!.Value, 90, 360);
        Lab.AtLeast(0.9, plan.Audit(600).Achieved, 600);
    }

    [Fact]
    public void Constraints_rule_out_a_better_alternative_just_past_the_tolerance()
    {
        var plan = Lab.Gaussian(
            Select("procedure: auto, subject_to: {value: {at_most: 1.5, tolerance: 0.5}}"),
            [(0, 2), (1, 2), (2, 2)]
        );

        Assert.Equal(["a0", "a1"], plan.AnswerAs<SelectAnswer>().Feasible);
        Lab.AtLeast(0.9, plan.Audit(Repeats).Achieved, Repeats);
    }

    [Fact]
    public void A_budget_is_spent_exactly_and_loses_less_than_equal_shares()
    {
        (double, double)[] alternatives = [.. Enumerable.Range(0, 10).Select(i => ((double)i, 6.0))];
        var ocba = Lab.Gaussian("select: {maximize: value, first_stage: 10, budget: {replications: 600}}", alternatives)
            .Audit(Repeats);
        var equal = Lab.Gaussian(
                "select: {maximize: value, first_stage: 60, budget: {replications: 600}}",
                alternatives
            )
            .Audit(Repeats);

        Assert.Equal(600, ocba.MeanReplications);
        Assert.InRange(ocba.Means["loss"], 0, 0.6 * equal.Means["loss"]);
    }

    [Fact]
    public void Screening_saves_most_of_the_work_when_most_alternatives_are_poor()
    {
        (double, double)[] alternatives = [.. Enumerable.Range(0, 50).Select(i => (2.0 * i, 5.0))];
        double Work(string keys) => Lab.Gaussian(Select(keys), alternatives).Audit(20).MeanReplications;

        Assert.InRange(Work("procedure: rinott, screening: true"), 0, 0.25 * Work("procedure: rinott"));
    }

    [Fact]
    public void Auto_turns_to_independent_streams_when_one_variance_dwarfs_the_rest()
    {
        var plan = Lab.Gaussian(Select("procedure: auto"), [(0, 0.1), (0, 30)]);
        var methods = Enumerable
            .Range(0, 60)
            .Select(seed => (plan with { Seed = (ulong)seed }).AnswerAs<SelectAnswer>())
            .ToList();

        Assert.Contains(methods, answer => answer.Procedure == SelectionMethod.DudewiczDalal);
        Assert.All(methods, answer =>
            Assert.Equal(answer.Procedure == SelectionMethod.KimNelson, answer.CommonRandomNumbers)
        );
    }

    [Theory]
    [InlineData("dudewicz-dalal")]
    [InlineData("kim-nelson")]
    public void At_its_work_limit_a_selection_claims_only_what_it_reached(string procedure)
    {
        var plan = Lab.Gaussian(Select($"procedure: {procedure}, max_replications: 200"), [(0, 20), (1, 20), (-5, 20)]);
        var result = plan.Answer();

        Assert.False(result.AnswerAs<SelectAnswer>().Reached);
        Assert.InRange(result.Alternatives.Sum(alternative => alternative.Replications), 150, 200);
        Assert.Contains(result.Warnings, warning => warning.Contains("max_replications"));
        Lab.AtLeast(0.9, plan.Audit(500).Achieved, 500);
    }

    private static string Select(string keys) =>
        $"select: {{maximize: value, probability: 0.9, indifference: 1, first_stage: 20, {keys}}}";
}
