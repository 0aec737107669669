using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Simulation;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

/// <summary>What does each alternative give in a fixed number of replications?</summary>
/// <param name="common">Whether to use common random numbers.</param>
internal sealed class SimulateQuestion(long replications, bool common) : Question
{
    public override Procedure Start(Plan plan, ulong seed) =>
        new FixedSample
        {
            Sampling = SamplingDesign.Of(plan.Model.Info, plan.Points(), Seeds.Derive(seed, "simulate"), common),
            Count = replications,
        };

    public override Finding Conclude(Plan plan, Procedure finished) =>
        SimulateFinding.Write(plan, (FixedSample)finished);
}
