using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Fits fractional Gaussian noise to a record with no gaps, by exact maximum likelihood.</summary>
internal static class FractionalFitter
{
    private const double LeastHurst = 0.02,
        MaxHurst = 0.98,
        Tolerance = 1e-4,
        Nudge = 1e-3;

    public static FractionalProcess Fit(double[] flows, StepCalendar calendar, FitOptions options)
    {
        var data = NormalisedSeries.Of(flows, calendar, options, options.Deseasonalise ?? true, d =>
            Of(Hurst(d), d.Scores).Log + d.LogJacobian()
        );
        if (SeriesStatistics.Sd(data.Scores) == 0)
            return new FractionalProcess(data.Marginal, 0.5, 0);

        double hurst = Hurst(data);
        var best = Of(hurst, data.Scores);
        var variance = Matrices.Inverse(Minimiser.Hessian(h => -Of(h[0], data.Scores).Log, [hurst], Nudge));
        return new FractionalProcess(
            data.Recentred(best.Mean),
            hurst,
            Math.Sqrt(best.Variance),
            variance is null ? null : Math.Sqrt(variance[0][0])
        );
    }

    private static double Hurst(NormalisedSeries data) =>
        Roots.Least(hurst => -Of(hurst, data.Scores).Log, LeastHurst, MaxHurst, Tolerance);

    private static Likelihood Of(double hurst, double[] values)
    {
        FractionalFilter filter = new(hurst),
            constant = new(hurst);
        var errors = default(PredictionErrors);
        foreach (double value in values)
        {
            double variance = filter.Variance,
                deviation = Math.Sqrt(variance);
            errors.Add(deviation * filter.Observe(value), deviation * constant.Observe(1), variance);
        }

        return errors.Best(fitMean: true);
    }
}
