using WaterSim.Hydrology.Records;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Ljung and Box's test of whether residuals are white noise.</summary>
/// <param name="Autocorrelations">From lag 1.</param>
/// <param name="Bound">White noise keeps 95% of them within this of 0.</param>
/// <param name="Probability">Of so large a statistic from white noise.</param>
internal sealed record PortmanteauTest(
    double[] Autocorrelations,
    double Bound,
    double Statistic,
    int DegreesOfFreedom,
    double Probability
)
{
    private const int MaxLags = 24;
    private const int ResidualsPerLag = 5;
    private const double TwoSided95 = 1.96;

    /// <summary>Null if there are too few residuals, or they do not vary.</summary>
    /// <param name="coefficients">How many were fitted to whiten them.</param>
    public static PortmanteauTest? Of(double[] residuals, int coefficients)
    {
        int n = SeriesStatistics.Count(residuals);
        int lags = Math.Max(coefficients + 1, Math.Min(MaxLags, n / ResidualsPerLag));
        if (lags >= n || !SeriesStatistics.Varies(residuals))
            return null;

        double[] autocorrelations = new double[lags];
        double statistic = 0;
        for (int lag = 1; lag <= lags; lag++)
        {
            double r = SeriesStatistics.Autocorrelation(residuals, lag);
            autocorrelations[lag - 1] = r;
            statistic += n * (n + 2.0) * r * r / (n - lag);
        }

        int degreesOfFreedom = lags - coefficients;
        double chiSquaredTail = SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2);
        double bound = TwoSided95 / Math.Sqrt(n);
        return new PortmanteauTest(autocorrelations, bound, statistic, degreesOfFreedom, chiSquaredTail);
    }
}
