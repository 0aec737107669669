using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.RunLength;

/// <summary>White's marginal standard error rule, on means of five (MSER-5).</summary>
internal static class Warmup
{
    private const int Batch = 5;

    /// <summary>
    /// How many values to discard: the number, up to half, that leaves the mean of the rest with the least apparent
    /// error.
    /// </summary>
    public static int Length(IReadOnlyList<double> values)
    {
        int batches = values.Count / Batch,
            best = 0;
        double least = double.PositiveInfinity;
        var rest = default(Moments);
        for (int first = batches - 1; first >= 0; first--)
        {
            double sum = 0;
            for (int t = first * Batch; t < (first + 1) * Batch; t++)
                sum += values[t];
            rest = rest.Add(sum / Batch);
            double error = rest.IsConstant ? 0 : rest.Squares / rest.Count / rest.Count;
            if (first <= batches / 2 && error <= least)
                (best, least) = (first, error);
        }

        return best * Batch;
    }
}
