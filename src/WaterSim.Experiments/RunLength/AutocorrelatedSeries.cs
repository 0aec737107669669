using WaterSim.Core.Statistics;

namespace WaterSim.Experiments.RunLength;

/// <summary>Serially correlated output, as departures from its mean.</summary>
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

    /// <summary>Fishman's Eq. 14a.</summary>
    public double Autocovariance(int lag)
    {
        double sum = 0;
        for (int t = lag; t < centred.Length; t++)
            sum += centred[t] * centred[t - lag];
        return sum / centred.Length;
    }

    public double Autocorrelation(int lag) => Moments.IsConstant ? 0 : Autocovariance(lag) / Autocovariance(0);

    /// <summary>
    /// Fishman's Eq. 18d. The weighted sum of autocovariances equals a sum of squared moving totals, which takes one
    /// pass.
    /// </summary>
    public double LongRunVariance(int window)
    {
        double total = 0,
            squares = 0;
        for (int t = 0; t < centred.Length + window - 1; t++)
        {
            total += (t < centred.Length ? centred[t] : 0) - (t >= window ? centred[t - window] : 0);
            squares += total * total;
        }

        return squares / window / (centred.Length - window);
    }

    /// <summary>The means of successive batches. Values left over at the end are dropped.</summary>
    public AutocorrelatedSeries Batched(int size) =>
        new([
            .. Enumerable
                .Range(0, centred.Length / size)
                .Select(batch => Moments.Of(centred.AsSpan(batch * size, size)).Mean),
        ]);
}
