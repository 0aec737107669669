using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Serially correlated output, and the estimates that Fishman makes of it in "Estimating reliability in simulation
/// experiments".
/// </summary>
internal sealed class AutocorrelatedSeries
{
    private readonly double[] centred;

    public AutocorrelatedSeries(IReadOnlyList<double> values)
    {
        centred = [.. values];
        Moments = Moments.Of(centred);
        for (int t = 0; t < centred.Length; t++)
            centred[t] = Moments.IsConstant ? 0 : centred[t] - Moments.Mean;
    }

    public Moments Moments { get; }

    public int Length => centred.Length;

    /// <summary>The variance of one value; exactly zero if the values differ only by rounding.</summary>
    public double Variance => Moments.IsConstant ? 0 : Moments.Variance;

    /// <summary>Eq. 14a.</summary>
    public double Autocovariance(int lag)
    {
        double sum = 0;
        for (int t = lag; t < centred.Length; t++)
            sum += centred[t] * centred[t - lag];
        return sum / centred.Length;
    }

    public double Autocorrelation(int lag) => Moments.IsConstant ? 0 : Autocovariance(lag) / Autocovariance(0);

    /// <summary>
    /// Eq. 18d: the estimate of m from a window of P lags. Its weighted sum of autocovariances equals a sum of squared
    /// moving totals, which takes one pass.
    /// </summary>
    public double LongRunVariance(int window)
    {
        double movingTotal = 0;
        double squares = 0;
        for (int t = 0; t < centred.Length + window - 1; t++)
        {
            double entering = t < centred.Length ? centred[t] : 0;
            double leaving = t >= window ? centred[t - window] : 0;
            movingTotal += entering - leaving;
            squares += movingTotal * movingTotal;
        }

        return squares / window / (centred.Length - window);
    }

    /// <summary>The means of successive batches. Values left over at the end are dropped.</summary>
    public AutocorrelatedSeries Batched(int size)
    {
        var means = new double[centred.Length / size];
        for (int batch = 0; batch < means.Length; batch++)
            means[batch] = Moments.Of(centred.AsSpan(batch * size, size)).Mean;
        return new AutocorrelatedSeries(means);
    }
}
