using WaterSim.Core.Input;
using WaterSim.Experiments.Simulation;
using WaterSim.Questions.Findings;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

/// <summary>Puts a finished simulation into words. Its answer is the alternatives' outputs, and nothing more.</summary>
internal static class SimulateFinding
{
    public static Finding Write(Plan plan, FixedSample sample)
    {
        int count = plan.Alternatives.Count;
        string replications = Figures.Count(sample.Count, "replication") + (count > 1 ? " each" : "");
        return new Finding
        {
            Summary = $"Simulated {Figures.Count(count, "alternative")}, with {replications}.",
            Alternatives = plan.ResultsOf(sample.Outputs),
            Traces = TracedReplication.Of(plan, plan.InStudyOrder(), sample.Sampling.Key, sample.Sampling.Common),
        };
    }
}
