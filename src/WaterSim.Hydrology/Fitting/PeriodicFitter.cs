using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits periodic autoregressions by the periodic Yule-Walker equations. Order 1 is Thomas and Fiering's model.
/// </summary>
internal static class PeriodicFitter
{
    private const int HighestTried = 3;
    private const double LeastNoise = 1e-4;

    public static (PeriodicProcess[] Processes, double[][][] Correlations) Fit(
        double[][] flows,
        StepCalendar calendar,
        FitOptions options
    )
    {
        int[][] steps = SeriesStatistics.StepsBySeason(calendar, flows[0].Length);
        double years = flows[0].Length / calendar.Step.PerYear();
        var data = Array.ConvertAll(flows, site =>
            NormalisedSeries.Of(site, calendar, options, deseasonalise: true, d =>
                d.LogJacobian()
                - (
                    SeriesStatistics.Count(site)
                    * FitSite(d, steps, years, options)
                        .NoiseSd.Average(sd => SeriesStatistics.OrZero(PortableMath.Log(sd)))
                )
            )
        );
        var processes = Array.ConvertAll(data, d => FitSite(d, steps, years, options));

        var innovations = InnovationFitter.Align([
            .. processes.Select(
                (process, s) =>
                {
                    double[] residuals = [.. data[s].Scores];
                    process.Whiten(residuals, new double[process.StateSize], calendar, 0);
                    return InnovationFitter.Fit(options.Innovations, residuals);
                }
            ),
        ]);
        var correlations = Correlations.OfInnovations(processes, (season, a, b) =>
        {
            double[] x = SeriesStatistics.At(data[a].Scores, steps[season]),
                y = SeriesStatistics.At(data[b].Scores, steps[season]);
            return SeriesStatistics.Correlation(x, y) * SeriesStatistics.Sd(x) * SeriesStatistics.Sd(y);
        });
        return ([.. processes.Select((process, s) => process with { Innovations = innovations[s] })], correlations);
    }

    private static PeriodicProcess FitSite(NormalisedSeries data, int[][] steps, double years, FitOptions options)
    {
        int seasons = steps.Length,
            highest = options.Order?.P ?? HighestTried;
        double[][] lagged = Matrices.Of(seasons, highest + 1, (season, lag) =>
            lag == 0
                ? 1
                : SeriesStatistics.OrZero(
                    SeriesStatistics.Correlation(
                        SeriesStatistics.At(data.Scores, steps[season]),
                        SeriesStatistics.At(data.Scores, steps[season], lag)
                    )
                )
        );
        var regressions = Enumerable
            .Range(0, seasons)
            .Select(season =>
                options.Order is not null
                    ? Regress(lagged, season, highest, years)
                    : Enumerable
                        .Range(1, highest)
                        .Select(order => Regress(lagged, season, order, years))
                        .MinBy(r => options.Score(-years * PortableMath.Log(r.Noise) / 2, r.Ar.Length, (long)years))!
            )
            .ToArray();

        int widest = regressions.Max(regression => regression.Ar.Length);
        double[] Padded(double[] values) => [.. values, .. new double[widest - values.Length]];
        double[] noise =
        [
            .. regressions.Select(
                (r, season) => Math.Sqrt(r.Noise) * SeriesStatistics.Sd(SeriesStatistics.At(data.Scores, steps[season]))
            ),
        ];
        return new PeriodicProcess(data.Marginal, Array.ConvertAll(regressions, r => Padded(r.Ar)), noise)
        {
            ArErrors = Array.ConvertAll(regressions, r => Padded(r.Errors)),
        };
    }

    private static Regression Regress(double[][] lagged, int season, int order, double years)
    {
        int seasons = lagged.Length;
        double[] withPast = lagged[season][1..(order + 1)];
        var amongPast = Matrices.Of(order, order, (i, j) =>
            lagged[(((season - 1 - Math.Min(i, j)) % seasons) + seasons) % seasons][Math.Abs(i - j)]
        );
        var inverse = Matrices.Inverse(amongPast);
        double[] ar = Array.ConvertAll(inverse ?? [], row => Matrices.Dot(row, withPast));
        double noise = 1 - Matrices.Dot(ar, withPast);

        // Correlations from a short or broken record may admit no process of this order.
        if (inverse is null || (noise < LeastNoise && order > 1))
            return Regress(lagged, season, order - 1, years);
        noise = Math.Max(noise, LeastNoise);
        return new Regression(ar, [.. inverse.Select((row, i) => Math.Sqrt(row[i] * noise / years))], noise);
    }

    /// <param name="Noise">The share of the variance that the past leaves unexplained.</param>
    private sealed record Regression(double[] Ar, double[] Errors, double Noise);
}
