using WaterSim.Core.Random;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>Draws one trace's ARMA parameters from their large-sample posterior (WASIM3).</summary>
internal static class ParameterDraws
{
    // So many failures in a row mean that the estimate sits on the boundary. It is then used as it is.
    private const int MaxAttempts = 1000;

    public static ArmaProcess[] Of(ArmaModel model, InnovationGenerator shocks, RandomStreams streams)
    {
        // Sites that are wet together were also sampled wet together, so the errors of their means are correlated.
        double[] meanErrors = new double[model.Sites.Count];
        streams.Stream(Channels.Means).Normal(0, meanErrors);
        shocks.Correlate(meanErrors);

        var processes = new ArmaProcess[meanErrors.Length];
        for (int s = 0; s < processes.Length; s++)
            processes[s] = Draw(model.Processes[s], meanErrors[s], streams.Stream(Channels.ParametersOf(s)));
        return processes;
    }

    private static ArmaProcess Draw(ArmaProcess fitted, double meanError, RandomStream stream)
    {
        var estimate = fitted.Estimate!;
        var factor = Matrices.Cholesky(estimate.Covariance!);
        int count = factor.Length;
        double[] normals = new double[count + 1];
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            stream.Normal((long)attempt * normals.Length, normals);
            Matrices.Mix(factor, normals);
            double[] values = normals[..count];
            for (int i = 0; i < count; i++)
                values[i] += fitted.Terms.Values[i];

            var terms = fitted.Terms with { Values = values };
            double varianceRatio = 1 + (normals[count] * Math.Sqrt(2.0 / estimate.Observations));
            if (varianceRatio > 0 && terms.IsStationary() && terms.IsInvertible())
            {
                return fitted with
                {
                    Terms = terms,
                    NoiseSd = fitted.NoiseSd * Math.Sqrt(varianceRatio),
                    Drift = fitted.Drift + (meanError * fitted.MeanError(estimate.Observations)),
                };
            }
        }

        return fitted;
    }
}
