using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Sampling;

/// <summary>
/// A procedure's observations so far. It is told the totals wanted, and works out the requests that are missing.
/// </summary>
internal sealed class Sampler(SamplingDesign design)
{
    public SamplingDesign Design => design;

    /// <summary>By point, then output; empty before a point's first observation.</summary>
    public Moments[][] Outputs { get; init; } = [.. design.Points.Select(_ => Array.Empty<Moments>())];

    /// <summary>The observations that each point should have at the end of the round.</summary>
    public long[] Totals { get; init; } = new long[design.Points.Length];

    /// <summary>The outputs whose values are kept in this round.</summary>
    public int[] Keep { get; set; } = [];

    /// <summary>By point, then kept output.</summary>
    public List<double>[][] Kept { get; init; } = [.. design.Points.Select(_ => Array.Empty<List<double>>())];

    /// <summary>Where each point's long run stands; empty where observations are replications.</summary>
    public RunPosition[] Positions { get; init; } =
        design.IsBatched ? [.. design.Points.Select(_ => RunPosition.Start)] : [];

    [JsonIgnore]
    public int PointCount => Outputs.Length;

    [JsonIgnore]
    public IEnumerable<int> Points => Enumerable.Range(0, PointCount);

    /// <summary>Of all points together.</summary>
    [JsonIgnore]
    public long Observations => Outputs.Sum(CountOf);

    /// <summary>A sampler whose first round asks for the same number of every point.</summary>
    public static Sampler WithFirstStage(SamplingDesign design, long count, params int[] keep) =>
        new(design) { Totals = [.. design.Points.Select(_ => count)], Keep = keep };

    /// <summary>The observations that a point has.</summary>
    public long Count(int point) => CountOf(Outputs[point]);

    /// <summary>Whether a point has fewer observations than its total.</summary>
    public bool IsOwed(int point) => Count(point) < Totals[point];

    /// <summary>Later observations add to the moments alone. The values kept so far stay.</summary>
    public void StopKeeping() => Keep = [];

    /// <summary>One for each point that is owed observations.</summary>
    public List<Work> Requests()
    {
        List<Work> requests = [];
        for (int point = 0; point < PointCount; point++)
        {
            if (IsOwed(point))
                requests.Add(Request(point));
        }

        return requests;
    }

    /// <summary>Takes the outcomes of <see cref="Requests"/>.</summary>
    public void Accept(IReadOnlyList<Outcome> outcomes)
    {
        int next = 0;
        for (int point = 0; point < PointCount; point++)
        {
            if (!IsOwed(point))
                continue;

            var outcome = outcomes[next++];
            if (outcome is RunSegmentOutcome segment)
                Positions[point] = segment.End;
            Add(point, RunSegmentOutcome.SampleOf(outcome));
        }
    }

    private static long CountOf(Moments[] outputs) => outputs.Length == 0 ? 0 : outputs[0].Count;

    private Work Request(int point)
    {
        if (!design.IsBatched)
            return design.Replications(point, Count(point), Totals[point], Keep);

        long batches = Totals[point] - Count(point);
        return new RunSegment(design.LongRun(point), Positions[point], design.BatchYears, batches) { Keep = Keep };
    }

    private void Add(int point, Sample sample)
    {
        if (Outputs[point].Length == 0)
            (Outputs[point], Kept[point]) = Sample.Empty(sample.Outputs.Length, Keep);

        for (int output = 0; output < sample.Outputs.Length; output++)
            Outputs[point][output] = Outputs[point][output].Merge(sample.Outputs[output]);
        for (int kept = 0; kept < Keep.Length; kept++)
            Kept[point][kept].AddRange(sample.Kept[kept]);
    }
}
