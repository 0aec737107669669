using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.RunLength;

/// <summary>Finds a series' warm-up by White's marginal standard error rule, on means of five (MSER-5).</summary>
internal static class Warmup
{
    private const int BatchSize = 5;

    /// <summary>
    /// How many values to discard: the number, up to half, that leaves the mean of the rest with the least apparent
    /// error.
    /// </summary>
    public static int Length(IReadOnlyList<double> values)
    {
        int batches = values.Count / BatchSize;
        int bestDiscarded = 0;
        double leastError = double.PositiveInfinity;

        // From the end backwards, so that each number of batches to discard adds one to those that are kept.
        var kept = default(Moments);
        for (int discarded = batches - 1; discarded >= 0; discarded--)
        {
            kept = kept.Add(BatchMean(values, discarded));
            double error = kept.IsConstant ? 0 : kept.Squares / kept.Count / kept.Count;
            if (discarded <= batches / 2 && error <= leastError)
            {
                bestDiscarded = discarded;
                leastError = error;
            }
        }

        return bestDiscarded * BatchSize;
    }

    private static double BatchMean(IReadOnlyList<double> values, int batch)
    {
        double sum = 0;
        for (int t = batch * BatchSize; t < (batch + 1) * BatchSize; t++)
            sum += values[t];
        return sum / BatchSize;
    }
}
