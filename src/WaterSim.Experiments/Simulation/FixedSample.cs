using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Simulation;

/// <summary>The same number of replications of every alternative, in one round.</summary>
[Stored("fixed-sample")]
internal sealed class FixedSample : Procedure
{
    public required SamplingDesign Sampling { get; init; }

    /// <summary>The replications of each alternative.</summary>
    public required long Count { get; init; }

    /// <summary>By alternative, then output; empty until the end.</summary>
    public Moments[][] Outputs { get; set; } = [];

    public override Round? Next()
    {
        if (Outputs.Length > 0)
            return null;

        var requests = Sampling.Points.Select((_, point) => Sampling.Replications(point, 0, Count, keep: []));
        return new Round("replications", [.. requests]);
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        Outputs = [.. outcomes.Cast<Sample>().Select(sample => sample.Outputs)];
}
