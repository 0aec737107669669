using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary>A replication to show step by step.</summary>
internal sealed record TracedReplication(string Name, Replica Replica)
{
    public const int Most = 20;

    /// <summary>The first replication of the first few of <paramref name="ranking"/>.</summary>
    public static IReadOnlyList<TracedReplication> Of(Plan plan, IEnumerable<int> ranking, ulong key, bool common) =>
        [
            .. ranking
                .Take(Most)
                .Select(i => new TracedReplication(
                    plan.Alternatives[i].Name,
                    new Replica(plan.Alternatives[i].Parameters, new RandomStreams(key, i, 0, common))
                )),
        ];
}
