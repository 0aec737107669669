using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>Where nothing is random, one replication of each point decides.</summary>
[Stored("replay-selection")]
internal sealed class DeterministicSelector : Selector
{
    /// <param name="asked">The method to name in the decision, though none is needed.</param>
    public static DeterministicSelector Start(
        SelectionMethod asked,
        SamplingDesign sampling,
        Goal goal,
        SelectionRequirement requirement
    )
    {
        var samples = new SelectionSamples(goal, requirement, Sampler.WithFirstStage(sampling, 1));
        return new DeterministicSelector { Stage = new OneReplicationEach(samples, asked) };
    }

    /// <summary>The one round.</summary>
    [Stored("replay-selection-runs")]
    private sealed record OneReplicationEach(SelectionSamples Samples, SelectionMethod Asked) : Stage
    {
        public override Round Ask() => Samples.Ask("replay", contenders: []);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            int best = Samples.Points.MaxBy(Samples.Score);
            var gaps = Samples.Points.Select(point => Samples.Score(best) - Samples.Score(point));
            Interval[] distances = [.. gaps.Select(gap => new Interval(gap, gap))];

            var decision = new Decision(best, Asked, Assurance.Exact, Samples.EndFirstStage(), distances)
            {
                DistanceAssurance = Assurance.Exact,
            };
            return Samples.Conclude(decision);
        }
    }
}
