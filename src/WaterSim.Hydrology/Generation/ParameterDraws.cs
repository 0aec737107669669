using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Draws one trace's ARMA parameters from their large-sample posterior: Hipel and McLeod's WASIM3 (Section 9.7.2).
/// </summary>
internal static class ParameterDraws
{
    // So many failures in a row mean that the estimate sits on the boundary. It is then used as it is.
    private const int MaxAttempts = 1000;

    public static ArmaProcess[] Of(ArmaModel model, InnovationGenerator innovations, RandomStreams streams)
    {
        // Sites that are wet together were also sampled wet together, so the errors of their means are correlated.
        double[] meanErrors = new double[model.Sites.Count];
        streams.Stream(FlowChannels.MeanErrors).Normal(0, meanErrors);
        innovations.Correlate(meanErrors);

        var processes = new ArmaProcess[meanErrors.Length];
        for (int site = 0; site < processes.Length; site++)
        {
            var stream = streams.Stream(FlowChannels.ParametersOf(site));
            processes[site] = Draw(model.Processes[site], meanErrors[site], stream);
        }

        return processes;
    }

    /// <param name="meanError">In standard errors.</param>
    private static ArmaProcess Draw(ArmaProcess fitted, double meanError, RandomStream stream)
    {
        if (fitted.Estimate is not { Covariance: { } covariance, Observations: long observations })
            throw new InvalidOperationException("Parameters cannot be drawn without their covariance.");

        var choleskyFactor = Matrices.Cholesky(covariance);
        int count = covariance.Length;

        // One for each coefficient, and the last for the variance.
        double[] normals = new double[count + 1];
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            stream.Normal((long)attempt * normals.Length, normals);

            // Eq. 9.7.3.
            double[] values = normals[..count];
            Matrices.MultiplyByLower(choleskyFactor, values);
            for (int i = 0; i < count; i++)
                values[i] += fitted.Coefficients.Values[i];
            var coefficients = fitted.Coefficients with { Values = values };

            // Eq. 9.7.5, whose variance should read 2σ⁴ / N.
            double varianceRatio = 1 + (normals[count] * Math.Sqrt(2.0 / observations));
            if (varianceRatio > 0 && coefficients.IsStationary() && coefficients.IsInvertible())
            {
                return fitted with
                {
                    Coefficients = coefficients,
                    NoiseSd = fitted.NoiseSd * Math.Sqrt(varianceRatio),
                    Drift = fitted.Drift + (meanError * fitted.MeanError(observations)),
                };
            }
        }

        return fitted;
    }
}
