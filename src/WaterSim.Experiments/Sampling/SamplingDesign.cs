using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Sampling;

/// <summary>Where observations come from: replications, or successive batches of one long run of each point.</summary>
/// <param name="Points">The parameter values to observe.</param>
/// <param name="Alternatives">
/// Each point's place in the study, for its random address and for progress displays.
/// </param>
/// <param name="Key">From <see cref="Seeds.Derive"/>.</param>
/// <param name="Common">Whether to use common random numbers.</param>
/// <param name="StepsEach">Model steps in one observation, for estimates of the work ahead.</param>
internal sealed record SamplingDesign(double[][] Points, int[] Alternatives, ulong Key, bool Common, double StepsEach)
{
    /// <summary>The years in a batch; zero for replications.</summary>
    public long BatchYears { get; init; }

    [JsonIgnore]
    public bool IsBatched => BatchYears > 0;

    /// <summary>Replications of each point, numbered from zero.</summary>
    public static SamplingDesign Of(ModelInfo model, double[][] points, ulong key, bool common) =>
        new(points, [.. Enumerable.Range(0, points.Length)], key, common, model.StepsEach());

    /// <summary>The same points, observed in batches of one long run each.</summary>
    public SamplingDesign InBatches(long years, double stepsPerYear) =>
        this with
        {
            BatchYears = years,
            StepsEach = years * stepsPerYear,
        };

    /// <summary>The same points, on random numbers that nothing has seen yet.</summary>
    public SamplingDesign Fresh(string purpose) => this with { Key = Seeds.Derive(Key, purpose) };

    /// <summary>Some of the points, on the same random numbers.</summary>
    public SamplingDesign Subset(IReadOnlyList<int> points) =>
        this with
        {
            Points = [.. points.Select(i => Points[i])],
            Alternatives = [.. points.Select(i => Alternatives[i])],
        };

    /// <summary>A range of one point's replications.</summary>
    public Replications Replications(int point, long from, long to, int[] keep) =>
        new(Alternatives[point], Points[point], Key, Common, from, to) { Keep = keep };

    /// <summary>The parameters and random numbers of a point's long run.</summary>
    public Replica LongRun(int point, long replication = 0) =>
        new(Points[point], new RandomStreams(Key, Alternatives[point], replication, Common));
}
