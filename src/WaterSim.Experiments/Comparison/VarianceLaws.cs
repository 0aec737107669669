using WaterSim.Core.Numerics;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Experiments.Comparison;

/// <summary>
/// n times the variance of the mean of n years: the bracket of Vicens and Schaake's Eq. 21, times σ².
/// </summary>
internal delegate double VarianceLaw(double years);

/// <summary>How the correlation between years is described.</summary>
internal enum Correlation
{
    /// <summary>Long memory if the pilot shows it, and otherwise the sample's own autocorrelations.</summary>
    Auto,
    None,
    Sample,
    Markov,
    LongMemory,
}

internal static class VarianceLaws
{
    public static VarianceLaw Markov(double variance, double lag1) =>
        years =>
            lag1 == 0
                ? variance
                : variance
                    * (
                        ((1 + lag1) / (1 - lag1))
                        - (2 * lag1 * (1 - Power(lag1, years)) / (years * (1 - lag1) * (1 - lag1)))
                    );

    public static VarianceLaw Fractional(double variance, double hurst) =>
        years => variance * PortableMath.Pow(years, (2 * hurst) - 1);

    /// <summary>
    /// The law that a pilot series shows, and the degrees of freedom of a variance that is as uncertain.
    /// </summary>
    public static (VarianceLaw Law, double Freedom) Fit(AutocorrelatedSeries series, Correlation correlation)
    {
        const int FinestBatches = 2048;
        double variance = series.Moments.IsConstant ? 0 : series.Moments.Variance,
            freedom = series.Length - 1;
        if (variance == 0 || correlation == Correlation.None)
            return (Markov(variance, 0), freedom);
        if (correlation == Correlation.Sample)
            return Sample(series);
        if (correlation == Correlation.Markov)
        {
            double lag1 = series.Autocorrelation(1);
            return (Markov(variance, lag1), Math.Max(1, freedom * (1 - Math.Abs(lag1)) / (1 + Math.Abs(lag1))));
        }

        var (hurst, ofOneYear) = LongMemory.Fit(series, Math.Max(1, series.Length / FinestBatches));
        return (Fractional(ofOneYear, hurst), freedom);
    }

    // Far lags are all noise, so the sum stops before the first pair of them that is not positive (Geyer's initial
    // sequence).
    private static (VarianceLaw, double) Sample(AutocorrelatedSeries series)
    {
        const int MaxLags = 4096;
        List<double> covariances = [series.Autocovariance(0), series.Autocovariance(1)];
        for (int lag = 2; lag < Math.Min(MaxLags, series.Length / 4); lag += 2)
        {
            var (even, odd) = (series.Autocovariance(lag), series.Autocovariance(lag + 1));
            if (even + odd <= 0)
                break;
            covariances.AddRange([even, odd]);
        }

        // Removing the mean lowers every autocovariance by about m / S (Fishman's Eq. 15b).
        double lags = (2 * covariances.Count) - 1,
            correction = 1 / (1 - (lags / series.Length));
        return (years => Math.Max(covariances[0] / years, correction * Weighted(years)), series.Length / lags);

        double Weighted(double years) =>
            covariances
                .Select((covariance, lag) => (lag == 0 ? 1 : 2) * Math.Max(0, 1 - (lag / years)) * covariance)
                .Sum();
    }

    private static double Power(double lag1, double years) =>
        (lag1 < 0 && years % 2 == 1 ? -1 : 1) * PortableMath.Pow(Math.Abs(lag1), years);
}
