using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits fractional Gaussian noise to a site whose only gaps are between traces, by exact maximum likelihood.
/// </summary>
internal static class FractionalFitter
{
    private const double MinHurst = 0.02;
    private const double MaxHurst = 0.98;
    private const double HurstTolerance = 1e-4;
    private const double HessianStep = 1e-3;

    public static FractionalProcess Fit(double[] flows, StepCalendar calendar, FitOptions options)
    {
        bool deseasonalise = options.Deseasonalise ?? true;
        var series = NormalisedSeries.Of(flows, calendar, options, deseasonalise, FlowLogLikelihood);
        if (SeriesStatistics.Sd(series.Scores) == 0)
            return new FractionalProcess(series.Marginal, Hurst: 0.5, Sd: 0);

        double hurst = LikeliestHurst(series.Scores);
        var best = LikelihoodOf(hurst, series.Scores);
        double? hurstError = StandardError(hurst, series.Scores);
        return new FractionalProcess(series.Recentred(best.Mean), hurst, Math.Sqrt(best.Variance), hurstError);
    }

    private static double FlowLogLikelihood(NormalisedSeries series) =>
        LikelihoodOf(LikeliestHurst(series.Scores), series.Scores).Log + series.LogJacobian();

    private static double LikeliestHurst(double[] scores) =>
        UnivariateSearch.Minimum(hurst => -LikelihoodOf(hurst, scores).Log, MinHurst, MaxHurst, HurstTolerance);

    private static double? StandardError(double hurst, double[] scores)
    {
        var information = FiniteDifferences.Hessian(x => -LikelihoodOf(x[0], scores).Log, [hurst], HessianStep);
        return Matrices.Inverse(information) is { } variance ? Math.Sqrt(variance[0][0]) : null;
    }

    private static Likelihood LikelihoodOf(double hurst, double[] scores)
    {
        var filter = new FractionalFilter(hurst);
        var constantFilter = new FractionalFilter(hurst);
        var errors = default(PredictionErrors);
        foreach (double score in scores)
        {
            if (double.IsNaN(score))
            {
                filter.Reset();
                constantFilter.Reset();
                continue;
            }

            double variance = filter.Variance;
            double sd = Math.Sqrt(variance);
            errors.Add(sd * filter.Observe(score), sd * constantFilter.Observe(1), variance);
        }

        return errors.MaximumLikelihood(fitMean: true);
    }
}
