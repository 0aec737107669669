using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Detects and fits long memory, under which the means of batches stay correlated however long the batches are.
/// </summary>
internal static class LongMemory
{
    private const int BatchCount = 256;
    private const int MinBatchSize = 2;
    private const double StandardErrors = 2.75;
    private const double MaxLag1 = 0.9999;

    private const int Coarsening = 8;
    private const double MinHurst = 0.5;
    private const double MaxHurst = 0.98;
    private const double HurstTolerance = 1e-6;

    /// <summary>
    /// The Hurst coefficient, if long batches are clearly more correlated than a Markov process would make them.
    /// </summary>
    public static double? Detect(AutocorrelatedSeries series)
    {
        int batchSize = series.Length / BatchCount;
        if (batchSize < MinBatchSize || series.Moments.IsConstant)
            return null;

        var batches = series.Batched(batchSize);
        double lag1 = Math.Clamp(series.Autocorrelation(1), 0, MaxLag1);
        double threshold = MarkovBatchCorrelation(lag1, batchSize) + (StandardErrors / Math.Sqrt(batches.Length));
        return batches.Autocorrelation(1) > threshold ? Fit(series, batchSize).Hurst : null;
    }

    /// <summary>
    /// The fractional Gaussian noise whose batch means have the series' variances at one size and at eight times that.
    /// </summary>
    /// <returns>The Hurst coefficient, and the variance that such noise has in one period.</returns>
    public static (double Hurst, double Variance) Fit(AutocorrelatedSeries series, int batchSize)
    {
        int coarseSize = Coarsening * batchSize;
        double fineVariance = series.Batched(batchSize).Moments.Variance;
        double coarseVariance = series.Batched(coarseSize).Moments.Variance;

        // Bisection: the ratio of the coarse variance to the fine one rises with the Hurst coefficient.
        double low = MinHurst;
        double high = MaxHurst;
        while (high - low > HurstTolerance)
        {
            double middle = (low + high) / 2;
            double expectedFine = ExpectedBatchVariance(middle, batchSize, series.Length);
            double expectedCoarse = ExpectedBatchVariance(middle, coarseSize, series.Length);
            if (expectedCoarse * fineVariance < expectedFine * coarseVariance)
                low = middle;
            else
                high = middle;
        }

        return (low, fineVariance / ExpectedBatchVariance(low, batchSize, series.Length));
    }

    // For noise of variance 1. A sample variance misses the variance of the series' own mean, which long memory makes
    // large.
    private static double ExpectedBatchVariance(double hurst, int batchSize, int length)
    {
        int batches = length / batchSize;
        double exponent = (2 * hurst) - 2;
        double shareSeen = 1 - PortableMath.Pow(batches, exponent);
        return PortableMath.Pow(batchSize, exponent) * shareSeen * batches / (batches - 1);
    }

    // The correlation between the means of neighbouring batches of a Markov process.
    private static double MarkovBatchCorrelation(double lag1, int batchSize)
    {
        double decay = 1 - PortableMath.Pow(lag1, batchSize);
        return lag1 * decay * decay / ((batchSize * (1 - (lag1 * lag1))) - (2 * lag1 * decay));
    }
}
