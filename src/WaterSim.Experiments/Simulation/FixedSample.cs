using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Simulation;

/// <summary>The same number of replications of every alternative.</summary>
[Stored("fixed-sample")]
internal sealed class FixedSample : Procedure
{
    public required double[][] Alternatives { get; init; }

    public required ulong Key { get; init; }

    public required long Count { get; init; }

    public bool Common { get; init; }

    /// <summary>By alternative, then output; null until the end.</summary>
    public Moments[][]? Outputs { get; set; }

    public override Round? Next() =>
        Outputs is not null
            ? null
            : new Round(
                "replications",
                [.. Alternatives.Select((values, i) => new Replications(i, values, Key, Common, 0, Count))]
            );

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        Outputs = [.. outcomes.Cast<Sample>().Select(sample => sample.Outputs)];
}
