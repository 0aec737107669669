using WaterSim.Core.Models;

namespace WaterSim.Cluster.Dispatching;

/// <summary>Sizes batches by a study's measured speed. Batch size never changes a result.</summary>
internal sealed class BatchSizer(ModelInfo info)
{
    // A message costs about 0.1 ms within a silo and 0.5 ms between two.
    private const double UsualSeconds = 0.04;
    private const double MinSeconds = 0.001;

    // All of a study's batches pass through one silo, so on a large cluster they are made longer, up to a wait that
    // other studies can bear.
    private const double SecondsPerThread = 0.001;
    private const double MaxSeconds = 1;

    private const double MaxSecondsToFillVector = 4;
    private const int MaxNumbersInBatch = 1 << 17;
    private const int MaxGrowth = 16;
    private const double MinMeasuredSeconds = 1e-7;
    private const double WeightOfSlowerBatch = 0.25;

    private readonly Lock gate = new();
    private double largestBatch;

    public double StepsPerReplication { get; } = Math.Max(1, info.WarmupSteps + info.Steps);

    /// <summary>On one thread; zero until something has been measured.</summary>
    public double SecondsPerStep { get; private set; }

    /// <summary>Compute time seen so far. The first tenths of a second are mostly the compiler's.</summary>
    public double SecondsMeasured { get; private set; }

    /// <summary>How many replications the next batch should hold.</summary>
    /// <param name="share">
    /// The replications that would give every stream an equal part of what is left of the round.
    /// </param>
    /// <param name="threads">Of the whole cluster.</param>
    public long NextSize(double share, int threads)
    {
        lock (gate)
        {
            if (SecondsPerStep == 0)
                return 1;

            double perSecond = 1 / (SecondsPerStep * StepsPerReplication);
            double seconds = Math.Clamp(threads * SecondsPerThread, UsualSeconds, MaxSeconds);
            double wanted = Math.Clamp(share, MinSeconds * perSecond, seconds * perSecond);
            int fitInMessage = MaxNumbersInBatch / Math.Max(1, info.Outputs.Count);
            double allowed = Math.Min(MaxGrowth * largestBatch, fitInMessage);
            long size = (long)Math.Max(1, Math.Min(wanted, allowed));

            // A part-filled vector of replications costs nearly as much as a full one.
            int lanes = info.Lanes;
            bool canFillVector = Math.Max(size, share) >= lanes && lanes <= MaxSecondsToFillVector * perSecond;
            return canFillVector ? Math.Max(1, size / lanes) * lanes : size;
        }
    }

    public void Record(long replications, double seconds)
    {
        double latest = Math.Max(seconds, MinMeasuredSeconds) / (replications * StepsPerReplication);
        lock (gate)
        {
            // A gain is believed at once, since a slow batch is usually the compiler's fault or another process's.
            if (SecondsPerStep == 0 || latest < SecondsPerStep)
                SecondsPerStep = latest;
            else
                SecondsPerStep += WeightOfSlowerBatch * (latest - SecondsPerStep);

            SecondsMeasured += seconds;
            largestBatch = Math.Max(largestBatch, replications);
        }
    }
}
