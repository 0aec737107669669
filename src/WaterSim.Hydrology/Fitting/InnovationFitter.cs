using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Gives innovations the shape of a fit's residuals, by their moments.</summary>
internal static class InnovationFitter
{
    /// <summary>Residuals that are kept still have their gaps, until <see cref="Align"/>.</summary>
    public static Innovations Fit(InnovationKind kind, double[] residuals)
    {
        if (kind == InnovationKind.Normal || !SeriesStatistics.Varies(residuals))
            return Innovations.Normal;

        double skew = Math.Clamp(SeriesStatistics.Skew(residuals), -Innovations.MaxSkew, Innovations.MaxSkew);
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

        bool IsShared(int step) => resampled.All(site => !double.IsNaN(site.Residuals[step]));
        int[] sharedSteps = [.. Enumerable.Range(0, resampled[0].Residuals.Length).Where(IsShared)];
        return Array.ConvertAll(sites, site => AtSteps(site, sharedSteps));
    }

    /// <summary>To mean 0 and variance 1 when drawn with replacement.</summary>
    public static double[] Standardise(double[] residuals)
    {
        double mean = SeriesStatistics.Mean(residuals);
        double sd = SeriesStatistics.Sd(residuals) * Math.Sqrt(1 - (1.0 / residuals.Length));
        return Array.ConvertAll(residuals, residual => SeriesStatistics.OrZero((residual - mean) / sd));
    }

    private static Innovations AtSteps(Innovations site, int[] steps)
    {
        if (site.Residuals.Length == 0)
            return site;
        return site with { Residuals = Standardise(SeriesStatistics.At(site.Residuals, steps)) };
    }
}
