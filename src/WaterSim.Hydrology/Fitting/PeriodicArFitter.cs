using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits periodic autoregressions of transformed flows by the periodic Yule-Walker equations. Order 1 is Thomas and
/// Fiering's model.
/// </summary>
internal sealed class PeriodicArFitter
{
    private const int MaxOrderTried = 3;
    private const double MinUnexplained = 1e-4;

    private readonly StepCalendar calendar;
    private readonly FitOptions options;
    private readonly int[][] stepsBySeason;
    private readonly double years;

    private PeriodicArFitter(StepCalendar calendar, int length, int stepsObserved, FitOptions options)
    {
        this.calendar = calendar;
        this.options = options;
        stepsBySeason = SeriesStatistics.StepsBySeason(calendar, length);
        years = stepsObserved / calendar.Step.PerYear();
    }

    private int Seasons => stepsBySeason.Length;

    /// <param name="stepsObserved">As <see cref="FlowRecord.StepsObserved"/>.</param>
    public static PeriodicFit Fit(double[][] flows, StepCalendar calendar, int stepsObserved, FitOptions options) =>
        new PeriodicArFitter(calendar, flows[0].Length, stepsObserved, options).FitSites(flows);

    private PeriodicFit FitSites(double[][] flows)
    {
        var sites = Array.ConvertAll(flows, Normalise);
        var processes = Array.ConvertAll(sites, FitSite);

        var innovations = InnovationFitter.Align([.. processes.Zip(sites, FitInnovations)]);
        for (int site = 0; site < processes.Length; site++)
            processes[site] = processes[site] with { Innovations = innovations[site] };

        double Covariance(int season, int a, int b)
        {
            double[] x = ScoresIn(season, sites[a]);
            double[] y = ScoresIn(season, sites[b]);
            return SeriesStatistics.Correlation(x, y) * SeriesStatistics.Sd(x) * SeriesStatistics.Sd(y);
        }

        return new PeriodicFit(processes, InnovationCorrelations.OfPeriodic(processes, Covariance));
    }

    private NormalisedSeries Normalise(double[] flows)
    {
        // But for a constant, which does not depend on the transform.
        double FlowLogLikelihood(NormalisedSeries series)
        {
            double meanLogSd = FitSite(series).NoiseSd.Average(sd => SeriesStatistics.OrZero(PortableMath.Log(sd)));
            return series.LogJacobian() - (SeriesStatistics.Count(flows) * meanLogSd);
        }

        return NormalisedSeries.Of(flows, calendar, options, deseasonalise: true, FlowLogLikelihood);
    }

    private Innovations FitInnovations(PeriodicProcess process, NormalisedSeries series) =>
        InnovationFitter.Fit(options.Innovations, process.Residuals(series.Scores, calendar));

    private PeriodicProcess FitSite(NormalisedSeries series)
    {
        double[][] autocorrelations = Autocorrelations(series.Scores, maxLag: options.Order?.P ?? MaxOrderTried);
        var regressions = new SeasonRegression[Seasons];
        double[] noiseSd = new double[Seasons];
        for (int season = 0; season < Seasons; season++)
        {
            regressions[season] = BestRegression(autocorrelations, season);
            noiseSd[season] =
                Math.Sqrt(regressions[season].Unexplained) * SeriesStatistics.Sd(ScoresIn(season, series));
        }

        int order = regressions.Max(regression => regression.Ar.Length);
        double[] Padded(double[] values) => [.. values, .. new double[order - values.Length]];
        double[][] ar = Array.ConvertAll(regressions, regression => Padded(regression.Ar));
        double[][] errors = Array.ConvertAll(regressions, regression => Padded(regression.StandardErrors));
        return new PeriodicProcess(series.Marginal, ar, noiseSd) { ArErrors = errors };
    }

    private double[] ScoresIn(int season, NormalisedSeries series) =>
        SeriesStatistics.At(series.Scores, stepsBySeason[season]);

    // By season, and then by lag from 0.
    private double[][] Autocorrelations(double[] scores, int maxLag)
    {
        double At(int season, int lag) =>
            lag == 0
                ? 1
                : SeriesStatistics.OrZero(SeriesStatistics.LaggedCorrelation(scores, stepsBySeason[season], lag));

        return Matrices.Of(Seasons, maxLag + 1, At);
    }

    // Of the order asked for, or else the one that the criterion chooses.
    private SeasonRegression BestRegression(double[][] autocorrelations, int season)
    {
        if (options.Order is { } given)
            return Regress(autocorrelations, season, given.P);

        var candidates = Enumerable.Range(1, MaxOrderTried).Select(order => Regress(autocorrelations, season, order));
        return candidates.MinBy(CriterionOf)!;
    }

    private double CriterionOf(SeasonRegression regression)
    {
        double logLikelihood = -years * PortableMath.Log(regression.Unexplained) / 2;
        return options.CriterionValue(logLikelihood, regression.Ar.Length, (long)years);
    }

    private SeasonRegression Regress(double[][] autocorrelations, int season, int order)
    {
        // Between the scores i + 1 and j + 1 steps back, which is a correlation of the later one's season.
        double AmongPast(int i, int j)
        {
            int stepsBack = (Math.Min(i, j) + 1) % Seasons;
            int laterSeason = (season - stepsBack + Seasons) % Seasons;
            return autocorrelations[laterSeason][Math.Abs(i - j)];
        }

        // Correlations from a short or broken record may admit no process of this order.
        if (Matrices.Inverse(Matrices.Of(order, order, AmongPast)) is not { } inverse)
            return Regress(autocorrelations, season, order - 1);

        double[] withPast = autocorrelations[season][1..(order + 1)];
        double[] ar = Array.ConvertAll(inverse, row => Matrices.Dot(row, withPast));
        double unexplained = 1 - Matrices.Dot(ar, withPast);
        if (unexplained < MinUnexplained && order > 1)
            return Regress(autocorrelations, season, order - 1);

        unexplained = Math.Max(unexplained, MinUnexplained);
        double[] standardErrors = [.. inverse.Select((row, i) => Math.Sqrt(row[i] * unexplained / years))];
        return new SeasonRegression(ar, standardErrors, unexplained);
    }

    /// <param name="Unexplained">The share of the variance that the past does not explain.</param>
    private sealed record SeasonRegression(double[] Ar, double[] StandardErrors, double Unexplained);
}
