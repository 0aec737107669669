using WaterSim.Experiments.Comparison;
using WaterSim.Questions.Compare;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tests.Comparison;

public sealed class CompareTests
{
    // Vicens and Schaake's Table 1.
    private const double Variance = 3.24e12;
    private const double Difference = 0.5e6;

    [Theory]
    [InlineData("I", 0, 0.5, 0, 19, 43, 71)]
    [InlineData("II", 0.4, 0.5, 0, 42, 99, 163)]
    [InlineData("III", 0, 0.8, 0, 1445, 11_825, 41_184)]
    [InlineData("IV-A", 0, 0.5, 0.3, 13, 30, 50)]
    [InlineData("IV-B", 0.4, 0.5, 0.3, 37, 86, 142)]
    public void The_papers_cases_need_the_recomputed_years(
        string name,
        double lag1,
        double hurst,
        double cross,
        long at80,
        long at90,
        long at95
    )
    {
        var law = name == "III" ? VarianceLaws.Fractional(Variance, hurst) : VarianceLaws.Markov(Variance, lag1);
        var design = new PairDesign(law, law, cross == 0 ? null : _ => cross * Variance, Difference);
        Assert.Equal(
            [(at80, at80), (at90, at90), (at95, at95)],
            [design.Years(0.8), design.Years(0.9), design.Years(0.95)]
        );
    }

    [Theory]
    [InlineData(9, 1, 0)]
    [InlineData(1, 16, 0.1)]
    [InlineData(4, 3, 0.6)]
    public void No_pair_of_lengths_with_a_clearly_smaller_total_is_enough(
        double variance1,
        double variance2,
        double cross
    )
    {
        double covariance = cross * Math.Sqrt(variance1 * variance2);
        double allowed = 0.25 / (1.644854 * 1.644854);
        var (first, second) = new PairDesign(_ => variance1, _ => variance2, _ => covariance, 0.5).Years(0.95);
        var enough =
            from a in Enumerable.Range(1, 400)
            from b in Enumerable.Range(1, 400)
            where IsEnough(a, b)
            select a + b;
        Assert.True(IsEnough(first, second));
        Assert.InRange(first + second, enough.Min(), enough.Min() + 1);

        bool IsEnough(double a, double b) =>
            (variance1 / a) + (variance2 / b) - (2 * covariance / Math.Max(a, b)) <= allowed;
    }

    [Theory]
    [InlineData("lag1: 0", "common_random_numbers: false", 71)]
    [InlineData("lag1: 0.4", "correlation: markov", 163)]
    [InlineData("lag1: 0.4", "correlation: sample", 163)]
    [InlineData("lag1: 0.4, cross_correlation: 0.3", "correlation: auto", 114)]
    public void Pilots_call_for_about_the_known_years_and_the_guarantee_holds(string model, string keys, double years)
    {
        const int Repeats = 1000;
        var audit = Pair(model, keys).Audit(Repeats);
        Lab.AtLeast(0.95, audit.Achieved, Repeats);
        Assert.InRange(audit.Means["years"] / 2, 0.97 * years, 1.15 * years);
    }

    [Fact]
    public void Long_memory_is_found_and_weakens_the_guarantee()
    {
        var result = Pair("hurst: 0.8", "pilot_years: 8000, probability: 0.8, max_years: 5000").Answer();
        Assert.Equal(Correlation.LongMemory, result.AnswerAs<CompareAnswer>().Correlation);
        Assert.Equal(GuaranteeKind.Heuristic, result.Guarantee!.Kind);
        Assert.Contains(result.Warnings, warning => warning.Contains("long memory"));
    }

    [Fact]
    public void At_its_work_limit_it_claims_only_the_reliability_reached()
    {
        var answer = Pair("lag1: 0", "max_years: 19, pilot_years: 20000").AnswerAs<CompareAnswer>();
        Assert.False(answer.Reached);
        Assert.Equal(0.8, answer.Reliability, 0.01);
    }

    [Fact]
    public void Constant_alternatives_end_cleanly_with_a_warning() =>
        Assert.Contains(
            "never varied",
            Lab.Gaussian("compare: {maximize: value, difference: 1}", [(1, 0), (1, 0)]).Answer().Warnings.Single()
        );

    [Fact]
    public void A_tie_is_called_one() =>
        Assert.StartsWith(
            "\"a0\" ties with \"a1\"",
            Lab.Gaussian("compare: {maximize: value, difference: 1}", [(1, 0), (1, 0)]).Answer().Summary
        );

    [Fact]
    public void The_result_survives_checkpoints_and_pauses() =>
        Pair("lag1: 0.4", "pilot_years: 9000").SurvivesInterruptions();

    [Fact]
    public void Bad_input_says_what_to_change()
    {
        Lab.Refused(() => Pair("lag1: 0", "probability: 0.5"), "no better than a guess");
        Lab.Refused(
            () => Lab.Gaussian("compare: {maximize: value, difference: 1}", Lab.Slippage(3)),
            "takes two alternatives"
        );
        Lab.Refused(() => Lab.Gaussian("compare: {maximize: value, difference: 0}", Lab.Slippage(2)), "above 0");
        Lab.Refused(
            () =>
                Registry.Reader.Parse(
                    File.ReadAllText(Repository.Data("studies/cournot.yaml"))
                        .Replace("simulate: {replications: 1}", "compare: {maximize: welfare, difference: 1}")
                ),
            "nothing in this model is random"
        );
    }

    private static Plan Pair(string model, string keys) =>
        Lab.Gaussian(
            $"compare: {{maximize: value, difference: {Difference}, {keys}}}",
            [(4e6, Math.Sqrt(Variance)), (4.5e6, Math.Sqrt(Variance))],
            model
        );
}
