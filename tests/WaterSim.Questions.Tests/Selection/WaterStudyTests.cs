using WaterSim.Questions.Select;
using WaterSim.Studies.Audits;

namespace WaterSim.Questions.Tests.Selection;

public sealed class WaterStudyTests
{
    [Fact]
    public void Rare_droughts_defeat_the_textbook_procedure_but_not_auto()
    {
        Assert.InRange(
            Audit(100, "select.procedure=dudewicz-dalal", "select.max_replications=20000").Achieved,
            0.15,
            0.5
        );
        Lab.AtLeast(0.95, Audit(12).Achieved, 12);

        static AuditResult Audit(int repeats, params string[] settings) =>
            new Audit(Lab.Study("rare-drought", settings), new ParallelOptions { MaxDegreeOfParallelism = 2 })
            {
                TruthReplications = 50_000,
            }.Run(repeats);
    }

    [Theory]
    [InlineData("dudewicz-dalal")]
    [InlineData("rinott")]
    [InlineData("nelson-matejcik")]
    [InlineData("kim-nelson")]
    public void Every_procedure_warns_of_a_first_stage_too_short_for_rare_droughts(string procedure) =>
        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.Contains(
                Lab.Study(
                        "rare-drought",
                        $"select.procedure={procedure}",
                        "select.max_replications=5000",
                        $"seed={seed}"
                    )
                    .Answer()
                    .Warnings,
                warning => warning.Contains("first stage")
            )
        );

    [Fact]
    public void Auto_finds_the_best_of_a_thousand_plans_in_under_fifty_thousand_replications()
    {
        var result = Lab.Study("many-plans").Answer();
        Assert.Equal("size=250, start=0.2, stop=0.5", result.AnswerAs<SelectAnswer>().Best);
        Assert.InRange(result.Alternatives.Sum(alternative => alternative.Replications), 30_000, 50_000);
    }

    [Fact]
    public void Other_generators_are_tried_on_the_same_study()
    {
        var replay = Lab.Study(
            "nile",
            GeneratorComparison.Setting("historical"),
            "model.years=100",
            "model.warmup_years=0"
        );
        var trial = GeneratorComparison.Run(
            [("arma", Lab.Study("nile", GeneratorComparison.Setting("arma"))), ("historical", replay)],
            new ParallelOptions()
        );
        double[] costs =
        [
            .. trial.Generators.Select(answer =>
                answer.Alternatives.Single(alternative => alternative.Name == "medium").Outputs["cost"].Mean
            ),
        ];
        Assert.Equal(343, costs[0], 20.0);
        Assert.Equal(147, costs[1], 1.0);
        Assert.Equal(trial.Generators[0].Best == trial.Generators[1].Best, trial.Agree);
    }
}
