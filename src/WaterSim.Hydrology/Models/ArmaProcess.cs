namespace WaterSim.Hydrology.Models;

/// <summary>How well a record determines an <see cref="ArmaProcess"/>.</summary>
/// <param name="Covariance">
/// Of <see cref="ArmaCoefficients.Values"/>; null where the likelihood is too flat to have one.
/// </param>
/// <param name="LogLikelihood">Of the transformed flows.</param>
internal sealed record ArmaEstimate(long Observations, double[][]? Covariance, double? LogLikelihood = null)
{
    /// <summary>Of each coefficient; null if there is no covariance.</summary>
    public double[]? StandardErrors() => Covariance?.Select((row, i) => Math.Sqrt(row[i])).ToArray();
}

/// <summary>One site's part of an <see cref="ArmaModel"/>, in transformed units.</summary>
internal sealed record ArmaProcess(TransformedMarginal Marginal, ArmaCoefficients Coefficients, double NoiseSd)
{
    /// <summary>The mean of the scores, or of their differences in an integrated model.</summary>
    public double Drift { get; init; }

    public Innovations Innovations { get; init; } = Innovations.Normal;

    /// <summary>Null for a model that is stated without one.</summary>
    public ArmaEstimate? Estimate { get; init; }

    public ArmaOrder Order => Coefficients.Order;

    public string Title => $"{(Marginal.IsSeasonal ? "deseasonalised " : "")}{Order}{Marginal.Transform.TitleSuffix}";

    /// <summary>
    /// The standard error of the estimated mean: Hipel and McLeod's Eq. 9.7.4, whose variance should read
    /// (θ(1) / φ(1))² σ² / N. An integrated model has no mean to estimate.
    /// </summary>
    public double MeanError(long observations) =>
        Order.IsIntegrated ? 0 : Math.Abs(Coefficients.Filter().Gain) * NoiseSd / Math.Sqrt(observations);

    /// <summary>The stationary part of some scores, about its mean.</summary>
    public double[] Departures(double[] scores) =>
        Array.ConvertAll(Coefficients.Differences(scores), value => value - Drift);
}
