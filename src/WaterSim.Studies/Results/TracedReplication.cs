using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary>A replication to show step by step.</summary>
internal sealed record TracedReplication(string Name, Replica Replica)
{
    public const int MaxCount = 20;

    /// <summary>The first replication of the first few of <paramref name="ranking"/>.</summary>
    public static IReadOnlyList<TracedReplication> Of(Plan plan, IEnumerable<int> ranking, ulong key, bool common)
    {
        return [.. ranking.Take(MaxCount).Select(FirstOf)];

        TracedReplication FirstOf(int index)
        {
            var alternative = plan.Alternatives[index];
            var streams = new RandomStreams(key, index, 0, common);
            return new TracedReplication(alternative.Name, new Replica(alternative.Parameters, streams));
        }
    }
}
