using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>Where nothing is random, one replication of each alternative decides.</summary>
[Stored("replay-selection")]
internal sealed class DeterministicSelector : Selector
{
    public required SelectionMethod Asked { get; init; }

    public override Round? Next() => Decision is null ? Ask("replay", []) : null;

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        int best = All.MaxBy(Score);
        Interval[] distances = [.. All.Select(i => new Interval(Score(best) - Score(i), Score(best) - Score(i)))];
        Decision = new(best, Asked, Assurance.Exact, [.. All.Select(Objective)], distances)
        {
            DistanceAssurance = Assurance.Exact,
        };
    }
}
