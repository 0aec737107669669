using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.RunLength;

/// <summary>Under long memory, the means of batches stay correlated however long the batches are.</summary>
internal static class LongMemory
{
    private const int Batches = 256,
        LeastBatch = 2,
        Coarsening = 8;
    private const double StandardErrors = 2.75;

    /// <summary>
    /// The Hurst coefficient, if long batches are clearly more correlated than a Markov process would make them.
    /// </summary>
    public static double? Detect(AutocorrelatedSeries series)
    {
        int size = series.Length / Batches;
        if (size < LeastBatch || series.Moments.IsConstant)
            return null;

        var batches = series.Batched(size);
        double markov = MarkovBatchCorrelation(Math.Clamp(series.Autocorrelation(1), 0, 0.9999), size);
        return batches.Autocorrelation(1) > markov + (StandardErrors / Math.Sqrt(batches.Length))
            ? Fit(series, size).Hurst
            : null;
    }

    /// <summary>
    /// The fractional Gaussian noise whose batch means have the series' variances at one size and at eight times that.
    /// </summary>
    /// <returns>The Hurst coefficient, and the variance that such noise has in one period.</returns>
    public static (double Hurst, double Variance) Fit(AutocorrelatedSeries series, int size)
    {
        const double Highest = 0.98;
        double fine = series.Batched(size).Moments.Variance,
            coarse = series.Batched(Coarsening * size).Moments.Variance;
        double low = 0.5,
            high = Highest;
        while (high - low > 1e-6)
        {
            double middle = (low + high) / 2;
            (low, high) =
                Expected(middle, Coarsening * size) * fine < Expected(middle, size) * coarse
                    ? (middle, high)
                    : (low, middle);
        }

        return (low, fine / Expected(low, size));

        // A sample variance misses the variance of the series' own mean, which long memory makes large.
        double Expected(double hurst, int batch)
        {
            double count = series.Length / batch;
            return PortableMath.Pow(batch, (2 * hurst) - 2)
                * (1 - PortableMath.Pow(count, (2 * hurst) - 2))
                * count
                / (count - 1);
        }
    }

    private static double MarkovBatchCorrelation(double lag1, int size)
    {
        double forgotten = 1 - PortableMath.Pow(lag1, size);
        return lag1 * forgotten * forgotten / ((size * (1 - (lag1 * lag1))) - (2 * lag1 * forgotten));
    }
}
