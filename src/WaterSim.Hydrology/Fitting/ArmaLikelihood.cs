using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// The exact likelihood of an ARMA process, by a Kalman filter that starts from the stationary distribution and steps
/// over gaps.
/// </summary>
internal static class ArmaLikelihood
{
    // Once the state's variances sum to less than this, its covariance is not carried further until a gap.
    private const double NegligibleVariance = 1e-13;

    public static Likelihood Of(ArmaFilter filter, double[] values, bool fitMean) =>
        RunKalmanFilter(filter, values, residuals: null).MaximumLikelihood(fitMean);

    /// <summary>The one-step errors of values with mean 0, scaled to equal variance.</summary>
    public static double[] Residuals(ArmaFilter filter, double[] values)
    {
        double[] residuals = new double[values.Length];
        RunKalmanFilter(filter, values, residuals);
        return residuals;
    }

    // A constant 1 goes through the same filter beside the values, so that their best mean can be found afterwards.
    private static PredictionErrors RunKalmanFilter(ArmaFilter filter, double[] values, double[]? residuals)
    {
        int order = filter.Order;
        double[] ar = filter.Ar;
        double[] state = new double[filter.StateSize];
        double[] constantState = new double[filter.StateSize];
        double[] gain = new double[order];
        double[] scratch = new double[filter.StateSize];
        double[][] covariance = InitialCovariance(filter);
        var errors = default(PredictionErrors);
        bool isStateKnown = false;
        for (int t = 0; t < values.Length; t++)
        {
            bool isMissing = double.IsNaN(values[t]);
            double variance = 1;
            if (!isStateKnown || isMissing)
            {
                variance += covariance[0][0];
                isStateKnown = !isMissing && Trace(covariance, order) < NegligibleVariance;
                AdvanceCovariance(filter, covariance, scratch, gain, isMissing);
            }

            double forecast = state[0];
            double constantForecast = constantState[0];
            double error = isMissing ? 0 : values[t] - forecast;
            double constantError = isMissing ? 0 : 1 - constantForecast;
            for (int i = 0; i < order; i++)
            {
                state[i] = state[i + 1] + (ar[i] * forecast) + (gain[i] * error);
                constantState[i] = constantState[i + 1] + (ar[i] * constantForecast) + (gain[i] * constantError);
            }

            if (!isMissing)
                errors.Add(error, constantError, variance);
            if (residuals is not null)
                residuals[t] = isMissing ? double.NaN : error / Math.Sqrt(variance);
        }

        return errors;
    }

    // The stationary covariance, with a row and a column of zeros for the state's last entry.
    private static double[][] InitialCovariance(ArmaFilter filter)
    {
        double[][] stationary = filter.StateCovariance(filter);
        double[][] padded = Matrices.Zero(filter.StateSize, filter.StateSize);
        for (int i = 0; i < stationary.Length; i++)
            stationary[i].CopyTo(padded[i], 0);
        return padded;
    }

    private static double Trace(double[][] covariance, int order)
    {
        double sum = 0;
        for (int i = 0; i < order; i++)
            sum += covariance[i][i];
        return sum;
    }

    // Sets the gain, and moves the state's covariance P one step on, in place. Its first row is read throughout, and so
    // is copied to p0.
    private static void AdvanceCovariance(ArmaFilter filter, double[][] p, double[] p0, double[] gain, bool isMissing)
    {
        double[] ar = filter.Ar;
        double[] ma = filter.Ma;
        p[0].CopyTo(p0, 0);
        double errorVariance = 1 + p0[0];
        for (int i = 0; i < gain.Length; i++)
            gain[i] = isMissing ? 0 : (p0[i + 1] + (ar[i] * p0[0]) + ar[i] + ma[i]) / errorVariance;

        for (int i = 0; i < gain.Length; i++)
        {
            for (int j = 0; j < gain.Length; j++)
            {
                double carried = p[i + 1][j + 1] + (ar[i] * p0[j + 1]) + (ar[j] * p0[i + 1]) + (ar[i] * ar[j] * p0[0]);
                double fromInnovation = (ar[i] + ma[i]) * (ar[j] + ma[j]);
                double explained = gain[i] * gain[j] * errorVariance;
                p[i][j] = carried + fromInnovation - explained;
            }
        }
    }
}
