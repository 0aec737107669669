using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// The exact likelihood of an ARMA process, by a Kalman filter that starts from the stationary distribution and steps
/// over gaps.
/// </summary>
internal static class ArmaLikelihood
{
    // Once the state is known this well, its covariance is no longer carried.
    private const double Settled = 1e-13;

    /// <param name="residuals">If given, receives the one-step errors, scaled to equal variance.</param>
    public static Likelihood Of(ArmaFilter filter, double[] values, bool fitMean, double[]? residuals = null)
    {
        int order = filter.Order;
        double[] ar = filter.Ar,
            state = new double[order + 1],
            constantState = new double[order + 1],
            gain = new double[order];
        var stationary = filter.StateCovariance(filter);
        var covariance = Matrices.Of(order + 1, order + 1, (i, j) => i < order && j < order ? stationary[i][j] : 0);
        double[] firstColumn = new double[order + 1];
        var errors = default(PredictionErrors);
        bool settled = false;
        for (int t = 0; t < values.Length; t++)
        {
            bool missing = double.IsNaN(values[t]);
            double variance = 1;
            if (!settled || missing)
            {
                variance += covariance[0][0];
                settled = Update(filter, covariance, firstColumn, gain, missing);
            }

            double forecast = state[0],
                constantForecast = constantState[0];
            double error = missing ? 0 : values[t] - forecast,
                constantError = missing ? 0 : 1 - constantForecast;
            for (int i = 0; i < order; i++)
            {
                state[i] = state[i + 1] + (ar[i] * forecast) + (gain[i] * error);
                constantState[i] = constantState[i + 1] + (ar[i] * constantForecast) + (gain[i] * constantError);
            }

            if (!missing)
                errors.Add(error, constantError, variance);
            if (residuals is not null)
                residuals[t] = missing ? double.NaN : error / Math.Sqrt(variance);
        }

        return errors.Best(fitMean);
    }

    // Moves the state's covariance one step on and sets the gain. Returns whether the state was already known.
    private static bool Update(ArmaFilter filter, double[][] covariance, double[] first, double[] gain, bool missing)
    {
        double[] ar = filter.Ar,
            ma = filter.Ma;
        covariance[0].CopyTo(first, 0);
        double variance = 1 + first[0],
            before = 0;
        for (int i = 0; i < gain.Length; i++)
        {
            gain[i] = missing ? 0 : (first[i + 1] + (ar[i] * first[0]) + ar[i] + ma[i]) / variance;
            before += covariance[i][i];
        }

        for (int i = 0; i < gain.Length; i++)
        {
            for (int j = 0; j < gain.Length; j++)
            {
                double carried =
                    covariance[i + 1][j + 1]
                    + (ar[i] * first[j + 1])
                    + (ar[j] * first[i + 1])
                    + (ar[i] * ar[j] * first[0]);
                covariance[i][j] = carried + ((ar[i] + ma[i]) * (ar[j] + ma[j])) - (gain[i] * gain[j] * variance);
            }
        }

        return !missing && before < Settled;
    }
}
