using WaterSim.Core.Models;
using WaterSim.Core.Random;

namespace WaterSim.Experiments.Sampling;

/// <summary>Where observations come from: replications, or successive batches of one long run of each point.</summary>
/// <param name="Points">Parameter values.</param>
/// <param name="Numbers">Each point's alternative, for its random address and for progress displays.</param>
/// <param name="StepsEach">Model steps in one observation, for estimates of the work ahead.</param>
internal sealed record SamplingDesign(double[][] Points, int[] Numbers, ulong Key, bool Common, double StepsEach)
{
    /// <summary>The years in a batch; zero for replications.</summary>
    public long BatchYears { get; init; }

    /// <summary>Replications of each point, numbered from zero.</summary>
    public static SamplingDesign Of(ModelInfo model, double[][] points, ulong key, bool common) =>
        new(points, [.. Enumerable.Range(0, points.Length)], key, common, model.StepsEach());

    /// <summary>Some of the points, on random numbers that nothing has seen yet.</summary>
    public SamplingDesign Fresh(string purpose, IReadOnlyList<int> points) =>
        this with
        {
            Points = [.. points.Select(i => Points[i])],
            Numbers = [.. points.Select(i => Numbers[i])],
            Key = Seeds.Derive(Key, purpose),
        };

    /// <summary>The one long run of a point.</summary>
    public Replica Run(int point, long replication = 0) =>
        new(Points[point], new RandomStreams(Key, Numbers[point], replication, Common));
}
