using WaterSim.Experiments.Procedures;
using WaterSim.Questions.Select;

namespace WaterSim.Questions.Tests.Selection;

public sealed class SelectQuestionTests
{
    public static TheoryData<string> Procedures =>
        ["dudewicz-dalal", "rinott", "nelson-matejcik", "kim-nelson", "auto"];

    [Theory]
    [InlineData("procedure: dudewicz-dalal")]
    [InlineData("procedure: rinott, screening: true")]
    [InlineData("procedure: nelson-matejcik")]
    [InlineData("procedure: kim-nelson")]
    [InlineData("procedure: auto, first_stage: 5")]
    [InlineData("procedure: auto, method: single-run")]
    [InlineData("procedure: rinott, method: single-run, batch_years: 3000")]
    [InlineData("procedure: auto, subject_to: {value: {at_most: 0.5, tolerance: 0.3}}")]
    [InlineData("budget: {replications: 500}")]
    public void The_result_survives_checkpoints_and_pauses(string keys) =>
        Lab.Gaussian(
                $"select: {{minimize: value, indifference: 0.5, {keys}}}",
                Lab.Slippage(4),
                "lag1: 0.5, cross_correlation: 0.3"
            )
            .SurvivesInterruptions();

    [Theory]
    [MemberData(nameof(Procedures))]
    public void Constant_and_identical_alternatives_end_cleanly_with_a_warning(string procedure)
    {
        var result = Lab.Gaussian(
                $"select: {{minimize: value, indifference: 1, procedure: {procedure}}}",
                [(5, 0), (3, 0), (3, 0)]
            )
            .Answer();

        Assert.Equal("a1", result.AnswerAs<SelectAnswer>().Best);
        if (procedure == "auto")
            Assert.All(result.Alternatives, alternative => Assert.InRange(alternative.Replications, 1000, 2000));
        else
            Assert.Contains(result.Warnings, warning => warning.Contains("zero variance"));
    }

    [Theory]
    [InlineData("procedure: dudewicz-dalal", "or within 1 of the best.")]
    [InlineData("procedure: rinott", "or within 1 of the best.")]
    [InlineData("procedure: nelson-matejcik", "or within 1 of the best.")]
    [InlineData("procedure: rinott, screening: true", "if the best leads by 1 or more.")]
    [InlineData("procedure: kim-nelson", "if the best leads by 1 or more.")]
    public void The_summary_claims_what_the_procedures_proof_gives(string keys, string claim) =>
        Assert.Contains(
            $"95% probability it is the best of 4 alternatives, {claim}",
            Lab.Gaussian($"select: {{maximize: value, indifference: 1, {keys}}}", Lab.Slippage(4)).Answer().Summary
        );

    [Fact]
    public void Screening_changes_nothing_under_auto_even_when_it_takes_two_stages()
    {
        Assert.All(Enumerable.Range(0, 20), seed => Assert.Equal(Answer("false", seed), Answer("true", seed)));

        static string Answer(string screening, int seed)
        {
            string question = $"select: {{maximize: value, indifference: 1, procedure: auto, screening: {screening}}}";
            var plan = Lab.Gaussian(question, [(0, 0.1), (0, 30)]) with { Seed = (ulong)seed };
            return plan.Answer().Answer.ToString();
        }
    }

    [Fact]
    public void Totals_follow_from_the_reported_constant_and_variances()
    {
        var result = Lab.Study("slippage").Answer();
        var answer = result.AnswerAs<SelectAnswer>();

        Assert.All(result.Alternatives, alternative =>
            Assert.Equal(
                Math.Max(
                    31,
                    Math.Ceiling(Math.Pow(answer.H!.Value / 500_000, 2) * answer.FirstStageVariance![alternative.Name])
                ),
                alternative.Replications
            )
        );
    }

    [Fact]
    public void A_long_second_stage_names_the_indifference_that_would_shorten_it()
    {
        var plan = Lab.Study("slippage", "select.indifference=500");
        using var simulator = new Simulator(plan.Model);
        var procedure = plan.Start();
        procedure.Accept(simulator.Perform(procedure.Next()!.Work), TimeSpan.Zero);

        Assert.Contains("from 500 to 5,000", procedure.Next()!.Shorten!(0.01));
    }

    [Fact]
    public void Without_a_feasible_alternative_there_is_no_best()
    {
        var result = Lab.Gaussian(
                "select: {maximize: value, indifference: 1, subject_to: {value: {at_least: 50}}}",
                Lab.Slippage(3)
            )
            .Answer();

        Assert.Null(result.AnswerAs<SelectAnswer>().Best);
        Assert.StartsWith("No alternative has value at least 50", result.Summary);
    }

    [Theory]
    [InlineData("select.probability=0.25", "no better than a guess")]
    [InlineData("select.probability=95", "0.95 for 95%")]
    [InlineData("select.indifference=0", "above 0")]
    [InlineData("select.first_stage=1", "at least 2")]
    [InlineData("select.common_random_numbers=true", "not valid under common random numbers")]
    [InlineData("select.max_replications=100", "cannot cover the first stage")]
    [InlineData("select.budget.replications=1000", "has no budget")]
    [InlineData("select.procedure=ocba", "there is none")]
    [InlineData("select.minimize=value", "both")]
    [InlineData("select.maximize=valeu", "Did you mean \"value\"")]
    [InlineData("select.subject_to.value.at_most=0", "needs a tolerance")]
    public void Bad_input_says_what_to_change(string setting, string fragment) =>
        Lab.Refused(() => Lab.Study("slippage", setting), fragment);
}
