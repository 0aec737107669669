using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Gives innovations the shape of a fit's residuals, by their moments.</summary>
internal static class InnovationFitter
{
    /// <summary>Residuals that are kept still have their gaps, until <see cref="Align"/>.</summary>
    public static Innovations Fit(InnovationKind kind, double[] residuals)
    {
        if (kind == InnovationKind.Normal || !(SeriesStatistics.Sd(residuals) > 0))
            return Innovations.Normal;

        double skew = Math.Clamp(SeriesStatistics.Skew(residuals), -Innovations.LargestSkew, Innovations.LargestSkew);
        return new Innovations(kind, skew, SeriesStatistics.Kurtosis(residuals))
        {
            Residuals = kind == InnovationKind.Residuals ? residuals : [],
        };
    }

    /// <summary>Keeps the residuals of the steps that all sites have, so that they can be drawn together.</summary>
    public static Innovations[] Align(Innovations[] sites)
    {
        var resampled = Array.FindAll(sites, site => site.Kind == InnovationKind.Residuals);
        if (resampled.Length == 0)
            return sites;

        int[] shared =
        [
            .. Enumerable
                .Range(0, resampled[0].Residuals.Length)
                .Where(t => resampled.All(site => !double.IsNaN(site.Residuals[t]))),
        ];
        return Array.ConvertAll(sites, site =>
            site.Residuals.Length == 0
                ? site
                : site with
                {
                    Residuals = Standardise(SeriesStatistics.At(site.Residuals, shared)),
                }
        );
    }

    /// <summary>To mean 0 and variance 1 when drawn with replacement.</summary>
    public static double[] Standardise(double[] residuals)
    {
        double mean = SeriesStatistics.Mean(residuals),
            sd = SeriesStatistics.Sd(residuals) * Math.Sqrt(1 - (1.0 / residuals.Length));
        return Array.ConvertAll(residuals, residual => SeriesStatistics.OrZero((residual - mean) / sd));
    }
}
