using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits periodic autoregressions of normal scores. Each season keeps its distribution, and its correlations in flow
/// units with the season before and with the other sites.
/// </summary>
internal static class NormalScoresFitter
{
    /// <param name="floors">What counts as dry at each site.</param>
    /// <param name="traces">How many the flows hold, end to end.</param>
    public static PeriodicFit Fit(double[][] flows, double[] floors, StepCalendar calendar, int traces)
    {
        int[][] stepsBySeason = SeriesStatistics.StepsBySeason(calendar, flows[0].Length);
        NormalScoresSite[] sites =
        [
            .. flows.Zip(floors, (series, floor) => new NormalScoresSite(series, floor, calendar, stepsBySeason)),
        ];
        var processes = Array.ConvertAll(sites, site =>
            new OverYearMemoryFitter(site, traces).Fit() with
            {
                Marginal = site.MarginalOfRecord,
            }
        );

        // Scores have variance 1, so their covariance is their correlation.
        double Covariance(int season, int a, int b) => sites[a].ScoreCorrelation(sites[b], season);

        return new PeriodicFit(processes, InnovationCorrelations.OfPeriodic(processes, Covariance));
    }
}
