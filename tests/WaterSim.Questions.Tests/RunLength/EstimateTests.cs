using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Estimation;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Tests.RunLength;

public sealed class EstimateTests
{
    [Theory]
    [InlineData("method: single-run, precision: 0.1")]
    [InlineData("method: single-run, precision: 0.5")]
    [InlineData("method: single-run, relative_precision: 0.02")]
    [InlineData("extend: all, precision: 0.1")]
    [InlineData("extend: one, precision: 0.15")]
    [InlineData("extend: none, precision: 0.1")]
    public void Intervals_cover_the_mean_of_a_strongly_correlated_series(string keys) =>
        Assert.InRange(Study("lag1: 0.9, years: 100", keys).Audit(1500).Achieved, 0.93, 0.985);

    [Fact]
    public void A_single_run_finds_the_m_and_the_length_of_a_Markov_series()
    {
        // m = σ² (1 + ρ) / (1 - ρ) = 19, and 1.96² m / 0.02² is 182,000 years.
        var answer = Study("lag1: 0.9", "method: single-run, precision: 0.02").AnswerAs<EstimateAnswer>();
        Assert.Equal(19, answer.Estimates["a0"].M, 3.0);
        Assert.InRange(answer.Years["a0"], 150_000, 260_000);
        Assert.InRange(answer.Estimates["a0"].HalfWidth, 0.015, 0.02);
    }

    [Fact]
    public void Extending_one_replication_costs_more_than_extending_all_by_Fishmans_equation_13()
    {
        const double M = 1000;
        const double Years = 100;
        const double Replications = 10;
        const double Quantile = 2;
        const double Precision = 1.95;
        double ofAll = M * Math.Pow(Quantile / Precision, 2);
        double ofOne =
            ReplicatedEstimator.LengthOfOne(M, 10, 100, Quantile, Precision)!.Value + ((Replications - 1) * Years);
        double penalty =
            (Replications - 1)
            * Math.Pow(ofAll - (Replications * Years), 2)
            / ((Years * Replications * Replications) - ((Replications - 1) * ofAll));
        Assert.InRange(ofOne - ofAll, penalty, penalty + 1);
        Assert.Null(ReplicatedEstimator.LengthOfOne(M, 10, 100, Quantile, 1));
    }

    [Fact]
    public void Long_memory_is_named_and_the_interval_is_disowned()
    {
        var result = Study("hurst: 0.85", "method: single-run, precision: 0.3, max_years: 8192").Answer();
        Assert.Contains(result.Warnings, warning => warning.Contains("long memory"));
        Assert.Equal(GuaranteeKind.Heuristic, result.Guarantee!.Kind);
    }

    [Theory]
    [InlineData("method: single-run")]
    [InlineData("extend: all")]
    [InlineData("extend: none")]
    public void At_its_work_limit_it_reports_the_wider_interval(string keys)
    {
        var result = Study("years: 10", $"{keys}, precision: 0.001, max_years: 10000").Answer();
        Assert.False(result.AnswerAs<EstimateAnswer>().Reached);
        Assert.InRange(result.AnswerAs<EstimateAnswer>().Estimates["a0"].HalfWidth, 0.012, 0.03);
        Assert.Contains(result.Warnings, warning => warning.Contains("work limit"));
    }

    [Theory]
    [InlineData("method: single-run")]
    [InlineData("extend: all")]
    [InlineData("extend: none")]
    public void A_constant_output_ends_with_a_warning(string keys) =>
        Assert.Contains(
            "constant",
            Lab.Gaussian($"estimate: {{output: value, precision: 1, {keys}}}", [(3, 0)]).Answer().Warnings.Single()
        );

    [Theory]
    [InlineData("method: single-run, precision: 0.03")]
    [InlineData("extend: all, precision: 0.03")]
    [InlineData("extend: one, precision: 0.1")]
    [InlineData("extend: none, precision: 0.05")]
    public void The_result_survives_checkpoints_and_pauses(string keys) =>
        Study("lag1: 0.8, years: 100", keys).SurvivesInterruptions();

    [Fact]
    public void One_replication_is_extended_where_the_pilot_falls_just_short()
    {
        const string Model = "lag1: 0.9, years: 100";
        double pilotHalfWidth = Study(Model, "precision: 9").AnswerAs<EstimateAnswer>().Estimates["a0"].HalfWidth;

        // One of 30 replications can take out at most a 30th of the variance, or 1.7% of the half-width.
        var plan = Study(Model, $"extend: one, precision: {0.99 * pilotHalfWidth}");
        var estimate = plan.AnswerAs<EstimateAnswer>().Estimates["a0"];

        Assert.Equal(ReplicationExtension.One, estimate.Extend);
        Assert.InRange(estimate.HalfWidth / pilotHalfWidth, 0.989, 0.99);
        plan.SurvivesInterruptions();
    }

    [Fact]
    public void Thousands_of_short_runs_share_their_messages_and_give_what_they_would_alone()
    {
        const string Question = "estimate: {output: value, precision: 0.2, extend: all}";
        var many = Lab.Gaussian(Question, Enumerable.Repeat((10.0, 1.0), 100), "years: 2");

        Assert.InRange(many.Start().Next()!.Work.Count, 1, JobBatch.MaxJobs);
        Assert.Equal(
            Lab.Gaussian(Question, [(10, 1)], "years: 2").AnswerAs<EstimateAnswer>().Estimates["a0"],
            many.AnswerAs<EstimateAnswer>().Estimates["a0"]
        );
        many.SurvivesInterruptions();
    }

    [Theory]
    [InlineData("precision: 0", "above 0")]
    [InlineData("confidence: 0.95", "needs a precision")]
    [InlineData("precision: 1, confidence: 1", "at most 0.999999")]
    [InlineData("precision: 1, max_years: 100", "cannot cover the pilot")]
    public void Bad_input_says_what_to_change(string keys, string fragment) =>
        Lab.Refused(() => Study("years: 10", keys), fragment);

    private static Plan Study(string model, string keys) =>
        Lab.Gaussian($"estimate: {{output: value, {keys}}}", [(10, 1)], model);
}
