using WaterSim.Hydrology.Records;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Ljung and Box's test of whether residuals are white noise.</summary>
/// <param name="Autocorrelations">From lag 1.</param>
/// <param name="Bound">White noise keeps 95% of them within this of 0.</param>
internal sealed record Portmanteau(
    double[] Autocorrelations,
    double Bound,
    double Statistic,
    int DegreesOfFreedom,
    double Probability
)
{
    private const int MaxLags = 24;

    /// <summary>Null if there are too few residuals, or they do not vary.</summary>
    public static Portmanteau? Of(double[] residuals, int coefficients)
    {
        int count = SeriesStatistics.Count(residuals),
            lags = Math.Max(coefficients + 1, Math.Min(MaxLags, count / 5));
        if (lags >= count || !(SeriesStatistics.Sd(residuals) > 0))
            return null;

        double[] autocorrelations = new double[lags];
        double statistic = 0;
        for (int lag = 1; lag <= lags; lag++)
        {
            double r = autocorrelations[lag - 1] = SeriesStatistics.Autocorrelation(residuals, lag);
            statistic += count * (count + 2.0) * r * r / (count - lag);
        }

        int freedom = lags - coefficients;
        return new(
            autocorrelations,
            1.96 / Math.Sqrt(count),
            statistic,
            freedom,
            SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2)
        );
    }
}
