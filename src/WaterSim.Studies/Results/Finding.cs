using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary>A question's part of a result.</summary>
internal sealed record Finding
{
    /// <summary>The answer in one or two plain sentences, with units.</summary>
    public required string Summary { get; init; }

    public required IReadOnlyList<AlternativeResult> Alternatives { get; init; }

    /// <summary>The replications that <c>series.csv</c> shows, the best first.</summary>
    public required IReadOnlyList<TracedReplication> Traces { get; init; }

    /// <summary>
    /// Written to <c>answer</c>, its properties in snake case. It holds all that the question's section of the report
    /// draws.
    /// </summary>
    public object? Answer { get; init; }

    public Guarantee? Guarantee { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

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

/// <summary>A finished study: its result, and what to trace for <c>series.csv</c>.</summary>
internal sealed record Conclusion(StudyResult Result, IReadOnlyList<TracedReplication> Traces);
