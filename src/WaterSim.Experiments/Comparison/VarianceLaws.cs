using WaterSim.Core.Numerics;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Experiments.Comparison;

/// <summary>
/// n times the variance of the mean of n years: the bracket of Vicens and Schaake's Eq. 21, times σ².
/// </summary>
internal delegate double VarianceLaw(double years);

/// <summary>The <see cref="VarianceLaw"/> of each kind of correlation between years, stated or fitted.</summary>
internal static class VarianceLaws
{
    private const int MaxBatches = 2048;
    private const int MaxLags = 4096;

    /// <summary>Eq. 21, summed for autocorrelations that are the powers of <paramref name="lag1"/>.</summary>
    public static VarianceLaw Markov(double variance, double lag1)
    {
        if (lag1 == 0)
            return _ => variance;

        double limit = (1 + lag1) / (1 - lag1);
        return years =>
        {
            double shortfall = 2 * lag1 * (1 - WholePower(lag1, years)) / (years * (1 - lag1) * (1 - lag1));
            return variance * (limit - shortfall);
        };
    }

    /// <summary>Eq. 21, summed for fractional Gaussian noise.</summary>
    public static VarianceLaw Fractional(double variance, double hurst) =>
        years => variance * PortableMath.Pow(years, (2 * hurst) - 1);

    /// <summary>
    /// The law that a pilot series shows, and the degrees of freedom of a variance that is as uncertain.
    /// </summary>
    public static (VarianceLaw Law, double Df) Fit(AutocorrelatedSeries series, Correlation correlation)
    {
        if (series.Variance == 0)
            return FitIndependent(series);

        return correlation switch
        {
            Correlation.None => FitIndependent(series),
            Correlation.Sample => FitAutocovariances(series),
            Correlation.Markov => FitMarkov(series),
            Correlation.LongMemory => FitLongMemory(series),
            _ => throw new ArgumentOutOfRangeException(nameof(correlation)),
        };
    }

    private static (VarianceLaw Law, double Df) FitIndependent(AutocorrelatedSeries series) =>
        (Markov(series.Variance, lag1: 0), series.Length - 1);

    private static (VarianceLaw Law, double Df) FitMarkov(AutocorrelatedSeries series)
    {
        double lag1 = series.Autocorrelation(1);
        double df = (series.Length - 1) * (1 - Math.Abs(lag1)) / (1 + Math.Abs(lag1));
        return (Markov(series.Variance, lag1), Math.Max(1, df));
    }

    private static (VarianceLaw Law, double Df) FitLongMemory(AutocorrelatedSeries series)
    {
        var (hurst, variance) = LongMemory.Fit(series, batchSize: Math.Max(1, series.Length / MaxBatches));
        return (Fractional(variance, hurst), series.Length - 1);
    }

    // Eq. 21 as it stands, with the series' own autocovariances.
    private static (VarianceLaw Law, double Df) FitAutocovariances(AutocorrelatedSeries series)
    {
        var autocovariances = InitialSequence(series);

        // Removing the mean lowers every autocovariance by about m / S (Fishman's Eq. 15b).
        double terms = (2 * autocovariances.Count) - 1;
        double correction = 1 / (1 - (terms / series.Length));
        return (Law, series.Length / terms);

        // The floor keeps the variance positive where the autocovariances cancel.
        double Law(double years)
        {
            double sum = autocovariances.Select((autocovariance, lag) => Weight(lag, years) * autocovariance).Sum();
            return Math.Max(autocovariances[0] / years, correction * sum);
        }

        static double Weight(int lag, double years) => lag == 0 ? 1 : 2 * Math.Max(0, 1 - (lag / years));
    }

    // Far lags are all noise, so the autocovariances stop before the first pair whose sum is not positive (Geyer,
    // "Practical Markov chain Monte Carlo").
    private static List<double> InitialSequence(AutocorrelatedSeries series)
    {
        List<double> autocovariances = [series.Autocovariance(0), series.Autocovariance(1)];
        for (int lag = 2; lag < Math.Min(MaxLags, series.Length / 4); lag += 2)
        {
            double even = series.Autocovariance(lag);
            double odd = series.Autocovariance(lag + 1);
            if (even + odd <= 0)
                break;
            autocovariances.AddRange([even, odd]);
        }

        return autocovariances;
    }

    // For a base of either sign.
    private static double WholePower(double value, double exponent)
    {
        double magnitude = PortableMath.Pow(Math.Abs(value), exponent);
        return value < 0 && exponent % 2 == 1 ? -magnitude : magnitude;
    }
}
