using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Simulation;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

internal sealed class SimulateKind : IQuestionKind
{
    public string Name => "simulate";

    public string Purpose => "Run every alternative a fixed number of times.";

    public IQuestionSection Section => new SimulateSection();

    public ObjectSchema Form =>
        new(
            new("replications", Schema.Integer, "How many times to run each alternative.", Required: true),
            new("common_random_numbers", Schema.Flag, "Whether all alternatives meet the same flows; false by default.")
        );

    public Question Read(Section question, QuestionContext context) =>
        new SimulateQuestion(
            question["replications"]?.Integer(1, 1_000_000_000_000) ?? 1,
            question["common_random_numbers"]?.Flag() ?? false
        );
}

internal sealed class SimulateQuestion(long replications, bool common) : Question
{
    public override Procedure Start(Plan plan, ulong seed) =>
        new FixedSample
        {
            Alternatives = plan.Points(),
            Key = Seeds.Derive(seed, "simulate"),
            Count = replications,
            Common = common,
        };

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var sample = (FixedSample)finished;
        return new Finding
        {
            Summary =
                $"Simulated {Figures.Count(plan.Alternatives.Count, "alternative")}, with {Figures.Count(replications, "replication")}{(plan.Alternatives.Count > 1 ? " each" : "")}.",
            Alternatives =
            [
                .. plan.Alternatives.Select(
                    (alternative, i) => AlternativeResult.Of(plan, alternative, sample.Outputs![i])
                ),
            ],
            Traces = TracedReplication.Of(plan, Enumerable.Range(0, plan.Alternatives.Count), sample.Key, common),
        };
    }
}
