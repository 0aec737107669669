using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Sampling;

/// <summary>
/// A procedure's observations so far. It is told the totals wanted, and works out the requests that are missing.
/// </summary>
internal sealed class Sampler(SamplingDesign source)
{
    public SamplingDesign Source => source;

    /// <summary>By point, then output; empty before a point's first observation.</summary>
    public Moments[][] Outputs { get; init; } = [.. source.Points.Select(_ => Array.Empty<Moments>())];

    /// <summary>The observations that each point should have at the end of the round.</summary>
    public long[] Totals { get; init; } = new long[source.Points.Length];

    /// <summary>The outputs whose values are kept in this round.</summary>
    public int[] Keep { get; set; } = [];

    /// <summary>By point, then kept output.</summary>
    public List<double>[][] Kept { get; init; } = [.. source.Points.Select(_ => Array.Empty<List<double>>())];

    public RunPosition[] Runs { get; init; } =
        source.BatchYears > 0 ? [.. source.Points.Select(_ => RunPosition.Start)] : [];

    [JsonIgnore]
    public int Points => Outputs.Length;

    [JsonIgnore]
    public long Observations => Enumerable.Range(0, Points).Sum(Count);

    /// <summary>A sampler whose first round asks for the same number of every point.</summary>
    public static Sampler Asking(SamplingDesign source, long count, params int[] keep) =>
        new(source) { Totals = [.. source.Points.Select(_ => count)], Keep = keep };

    public long Count(int point) => Outputs[point] is [var first, ..] ? first.Count : 0;

    public List<Work> Requests()
    {
        List<Work> requests = [];
        for (int i = 0; i < Points; i++)
        {
            if (Totals[i] <= Count(i))
                continue;
            requests.Add(
                source.BatchYears > 0
                    ? new RunSegment(source.Run(i), Runs[i], source.BatchYears, Totals[i] - Count(i)) { Keep = Keep }
                    : new Replications(
                        source.Numbers[i],
                        source.Points[i],
                        source.Key,
                        source.Common,
                        Count(i),
                        Totals[i]
                    )
                    {
                        Keep = Keep,
                    }
            );
        }

        return requests;
    }

    /// <summary>Takes the outcomes of <see cref="Requests"/>.</summary>
    public void Accept(IReadOnlyList<Outcome> outcomes)
    {
        for (int i = 0, next = 0; i < Points; i++)
        {
            if (Totals[i] <= Count(i))
                continue;

            var outcome = outcomes[next++];
            if (outcome is RunSegmentOutcome stretched)
                (outcome, Runs[i]) = (stretched.Sample, stretched.End);

            var sample = (Sample)outcome;
            if (Outputs[i].Length == 0)
                (Outputs[i], Kept[i]) = (new Moments[sample.Outputs.Length], [.. Keep.Select(_ => new List<double>())]);
            for (int output = 0; output < sample.Outputs.Length; output++)
                Outputs[i][output] = Outputs[i][output].Merge(sample.Outputs[output]);
            for (int kept = 0; kept < Keep.Length; kept++)
                Kept[i][kept].AddRange(sample.Kept[kept]);
        }
    }

    /// <summary>The few points with the best means, for the progress display.</summary>
    public Leader[] Leaders(Goal goal, IEnumerable<int> among)
    {
        const int Shown = 3;
        const double Normal95 = 1.96;
        return
        [
            .. among
                .Where(i => Count(i) > 1)
                .OrderByDescending(i => goal.Sign * Outputs[i][goal.Output].Mean)
                .Take(Shown)
                .Select(i => new Leader(
                    source.Numbers[i],
                    Outputs[i][goal.Output].Mean,
                    Normal95 * Math.Sqrt(Outputs[i][goal.Output].Variance / Count(i))
                )),
        ];
    }
}
