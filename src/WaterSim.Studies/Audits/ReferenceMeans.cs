using System.Collections.Concurrent;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Audits;

/// <summary>
/// The true means of a model's outputs. The gaussian model states them. For any other a much longer run stands in,
/// on common random numbers that no repeat uses.
/// </summary>
internal sealed class ReferenceMeans
{
    /// <summary>
    /// The share of the replications for a point that only one repeat needs, such as the rule it found.
    /// </summary>
    public const double ShareOfOneRepeat = 0.01;

    // A point's run is cut into this many pieces whatever the threads, so that its rounding is always the same.
    private const int MaxPieces = 8;

    private readonly Plan plan;
    private readonly ParallelOptions parallel;
    private readonly long replications;
    private readonly bool onLongRuns;
    private readonly Lazy<double[][]> ofAlternatives;
    private readonly ConcurrentDictionary<string, Lazy<double[]>> measured = new();
    private readonly Lock gate = new();
    private double? sharedFigure;

    /// <param name="replications">Of each point, or their worth in years on long runs.</param>
    public ReferenceMeans(Plan plan, long replications, bool onLongRuns, ParallelOptions parallel)
    {
        this.plan = plan;
        this.replications = plan.Model.Info.IsRandom ? replications : 1;
        this.onLongRuns = onLongRuns;
        this.parallel = parallel;
        ofAlternatives = new(() => At(plan.Points()));
    }

    /// <summary>Null where the model states its means.</summary>
    public long? Replications => plan.Definition.KnownMeans is null ? replications : null;

    /// <summary>By alternative, then output.</summary>
    public double[][] OfAlternatives => ofAlternatives.Value;

    /// <summary>By point, then output.</summary>
    /// <param name="share">Of the usual replications, where many points need only be ranked.</param>
    public double[][] At(IReadOnlyList<double[]> points, double share = 1)
    {
        if (plan.Definition.KnownMeans is { } knownMeans)
            return [.. points.Select(knownMeans)];

        long count = (long)Math.Ceiling(replications * share);
        var means = new double[points.Count][];
        Parallel.For(0, points.Count, parallel, i => means[i] = MeasureOnce(points[i], count));
        return means;
    }

    /// <summary>A figure that the audit's question works out once, for all its repeats.</summary>
    public double Once(Func<double> figure)
    {
        lock (gate)
        {
            sharedFigure ??= figure();
            return sharedFigure.Value;
        }
    }

    private double[] MeasureOnce(double[] point, long count)
    {
        string key = $"{count} {string.Join(' ', point)}";
        return measured.GetOrAdd(key, _ => new Lazy<double[]>(() => Measure(point, count))).Value;
    }

    private double[] Measure(double[] point, long count)
    {
        int pieces = (int)Math.Min(MaxPieces, count);
        long countInPiece = (count + pieces - 1) / pieces;
        var samples = new Sample[pieces];
        Parallel.For(0, pieces, parallel, piece => samples[piece] = RunPiece(point, piece, countInPiece));

        var outputs = Enumerable.Range(0, plan.Model.Info.Outputs.Count);
        return [.. outputs.Select(output => samples.Average(sample => sample.Outputs[output].Mean))];
    }

    private Sample RunPiece(double[] point, int piece, long count)
    {
        ulong key = Seeds.Derive(plan.Seed, "truth");
        var request = new Replications(0, point, key, Common: true, From: piece * count, To: (piece + 1) * count);
        long years = (long)Math.Ceiling(count * plan.Model.Info.Years);
        Work work = onLongRuns ? new RunSegment(request.Replica(piece), RunPosition.Start, years, 1) : request;

        using var simulator = new Simulator(plan.Model);
        return RunSegmentOutcome.SampleOf(simulator.Perform(work, parallel.CancellationToken));
    }
}
