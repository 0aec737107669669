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
    /// <summary>For points that belong to one repeat alone, such as the rule that it found.</summary>
    public const double ShareOfOneRepeat = 0.01;

    private const int Pieces = 8;

    private readonly Plan plan;
    private readonly ParallelOptions parallel;
    private readonly bool onLongRuns;
    private readonly Lazy<double[][]> ofAlternatives;
    private readonly ConcurrentDictionary<string, Lazy<double[]>> known = new();
    private readonly Lock gate = new();
    private double? shared;

    /// <param name="replications">Of each point, or their worth in years on long runs.</param>
    public ReferenceMeans(Plan plan, long replications, bool onLongRuns, ParallelOptions parallel)
    {
        (this.plan, this.onLongRuns, this.parallel) = (plan, onLongRuns, parallel);
        Replications =
            plan.Definition.KnownMeans is not null ? null
            : plan.Model.Info.IsRandom ? replications
            : 1;
        ofAlternatives = new(() => At(plan.Points()));
    }

    /// <summary>Null where the truth is known.</summary>
    public long? Replications { get; }

    /// <summary>By alternative, then output.</summary>
    public double[][] OfAlternatives => ofAlternatives.Value;

    /// <summary>By point, then output.</summary>
    /// <param name="share">Of the usual replications, where many points need only be ranked.</param>
    public double[][] At(IReadOnlyList<double[]> points, double share = 1)
    {
        if (plan.Definition.KnownMeans is { } knownMeans)
            return [.. points.Select(knownMeans)];

        long replications = (long)Math.Ceiling(Replications!.Value * share);
        var means = new double[points.Count][];
        Parallel.For(0, points.Count, parallel, i =>
            means[i] = known
                .GetOrAdd($"{replications} {string.Join(' ', points[i])}", _ =>
                    new(() => Measure(points[i], replications))
                )
                .Value
        );
        return means;
    }

    /// <summary>A figure that the audit's question works out once, for all its repeats.</summary>
    public double Once(Func<double> figure)
    {
        lock (gate)
            return shared ??= figure();
    }

    private double[] Measure(double[] point, long replications)
    {
        var info = plan.Model.Info;
        ulong key = Seeds.Derive(plan.Seed, "truth");
        int pieces = (int)Math.Min(Pieces, replications);
        long each = (replications + pieces - 1) / pieces;
        var samples = new Sample[pieces];
        Parallel.For(0, pieces, parallel, piece =>
        {
            using var simulator = new Simulator(plan.Model);
            var request = new Replications(0, point, key, true, piece * each, (piece + 1) * each);
            Work work = onLongRuns
                ? new RunSegment(request.Replica(piece), RunPosition.Start, (long)Math.Ceiling(each * info.Years), 1)
                : request;
            samples[piece] = RunSegmentOutcome.SampleOf(simulator.Perform(work, parallel.CancellationToken));
        });
        return [.. info.Outputs.Select((_, output) => samples.Average(sample => sample.Outputs[output].Mean))];
    }
}
