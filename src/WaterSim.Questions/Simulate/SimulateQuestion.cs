using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Simulation;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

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
