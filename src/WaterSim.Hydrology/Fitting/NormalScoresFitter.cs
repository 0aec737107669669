using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits one site's periodic autoregression of normal scores. Each season keeps its distribution, and its correlation
/// with the season before in flow units. A fading mean of past scores adds the persistence between years that one lag
/// cannot give.
/// </summary>
internal sealed class NormalScoresFitter
{
    // How far the years' lag-one and lag-two correlations and log standard deviation may each miss at equal cost.
    private const double FirstLagSlack = 0.015,
        SecondLagSlack = 0.1,
        SpreadSlack = 0.05;

    // Bounds on the partial correlation of a score with the fading mean, and the weight of each season's own, noisy
    // estimate of it.
    private const double LeastPull = -0.4,
        MaxPull = 0.7,
        SeasonalWeight = 0.5,
        PullTolerance = 0.002;
    private const int MinYears = 15;

    private static readonly double[] MemoryYears = [0.25, 0.5, 1, 2, 4];

    private readonly int[][] steps;
    private readonly double[] flows,
        lagOne,
        scores,
        totals;
    private readonly QuantileMarginal marginal;
    private readonly HermiteSeries[] expansions;

    private NormalScoresFitter(double[] record, StepCalendar calendar, int[][] steps)
    {
        (this.steps, flows) = (steps, Array.ConvertAll(record, flow => Math.Max(flow, 0)));
        var fits = Array.ConvertAll(steps, season => QuantileFitter.Fit(SeriesStatistics.At(flows, season)));
        marginal = new QuantileMarginal(
            Array.ConvertAll(fits, fit => fit.Quantiles),
            Array.ConvertAll(fits, fit => fit.Dry)
        );
        expansions = [.. steps.Select((_, season) => new HermiteSeries(marginal.OnGrid(season)))];
        lagOne =
        [
            .. steps.Select(
                (season, m) =>
                    expansions[m]
                        .ScoreCorrelation(
                            expansions[(m + Seasons - 1) % Seasons],
                            SeriesStatistics.Correlation(
                                SeriesStatistics.At(flows, season),
                                SeriesStatistics.At(flows, season, 1)
                            )
                        )
            ),
        ];
        scores = marginal.ToScores(flows, calendar);
        totals =
        [
            .. steps[0]
                .Where(first => first + Seasons <= flows.Length)
                .Select(first => flows[first..(first + Seasons)].Sum()),
        ];
    }

    private int Seasons => steps.Length;

    public static (PeriodicProcess[] Processes, double[][][] Correlations) Fit(double[][] flows, StepCalendar calendar)
    {
        int[][] steps = SeriesStatistics.StepsBySeason(calendar, flows[0].Length);
        var sites = Array.ConvertAll(flows, site => new NormalScoresFitter(site, calendar, steps));
        var processes = Array.ConvertAll(sites, site => site.Best());
        return (
            processes,
            Correlations.OfInnovations(processes, (m, a, b) =>
                sites[a]
                    .expansions[m]
                    .ScoreCorrelation(
                        sites[b].expansions[m],
                        SeriesStatistics.Correlation(
                            SeriesStatistics.At(sites[a].flows, steps[m]),
                            SeriesStatistics.At(sites[b].flows, steps[m])
                        )
                    )
            )
        );
    }

    private PeriodicProcess Best()
    {
        double[] wanted =
        [
            SeriesStatistics.Sd(totals),
            SeriesStatistics.Autocorrelation(totals, 1),
            SeriesStatistics.Autocorrelation(totals, 2),
        ];
        if (SeriesStatistics.Count(totals) < MinYears || !(wanted[0] > 0))
        {
            double memory = Math.Max(2, Seasons);
            return Build(memory, new double[Seasons], Math.Max(0, Pulls(memory).Average())).Process;
        }

        return MemoryYears
            .Select(years => Math.Max(2, years * Seasons))
            .Distinct()
            .Select(memory =>
            {
                double[] pulls = Pulls(memory);
                double mean = pulls.Average();
                double[] offsets = Array.ConvertAll(pulls, pull => SeasonalWeight * (pull - mean));
                return Build(
                    memory,
                    offsets,
                    Roots.Least(pull => Misfit(Build(memory, offsets, pull), wanted), LeastPull, MaxPull, PullTolerance)
                );
            })
            .MinBy(candidate => Misfit(candidate, wanted))!
            .Process;
    }

    // Each season's partial correlation, in the record, of the score with the fading mean, given the score before.
    private double[] Pulls(double memory)
    {
        double[] fading = new double[scores.Length];
        double mean = 0;
        for (int t = 0; t < scores.Length; t++)
            fading[t] = mean += (SeriesStatistics.OrZero(scores[t]) - mean) / memory;
        return Array.ConvertAll(steps, season =>
        {
            double[] now = SeriesStatistics.At(scores, season),
                before = SeriesStatistics.At(scores, season, 1),
                past = SeriesStatistics.At(fading, season, 1);
            double withBefore = SeriesStatistics.Correlation(now, before),
                between = SeriesStatistics.Correlation(before, past);
            double partial =
                (SeriesStatistics.Correlation(now, past) - (withBefore * between))
                / Math.Sqrt((1 - (withBefore * withBefore)) * (1 - (between * between)));
            return Math.Clamp(SeriesStatistics.OrZero(partial), LeastPull, MaxPull);
        });
    }

    // Follows the fading mean's variance, and its covariance with the score, to their periodic steady state. At each
    // step the coefficients are those that keep the score's variance at 1 and its lag-one correlation as fitted.
    private FittedProcess Build(double memory, double[] offsets, double commonPull)
    {
        const int MaxYears = 2000;
        const double Steady = 1e-11;
        double[] ar = new double[Seasons],
            pull = new double[Seasons],
            noise = new double[Seasons],
            covariances = new double[Seasons];
        double weight = 1 / memory,
            covariance = weight,
            variance = weight,
            before = 0;
        for (int year = 0; year < MaxYears && Math.Abs(variance - before) > Steady; year++)
        {
            before = variance;
            for (int m = 0; m < Seasons; m++)
            {
                double partial = Math.Clamp(commonPull + offsets[m], LeastPull, MaxPull),
                    unexplained = 1 - (lagOne[m] * lagOne[m]);
                pull[m] = partial * Math.Sqrt(unexplained / (variance - (covariance * covariance)));
                ar[m] = lagOne[m] - (pull[m] * covariance);
                noise[m] = Math.Sqrt(unexplained * (1 - (partial * partial)));

                double withPast = (ar[m] * covariance) + (pull[m] * variance),
                    kept = 1 - weight;
                variance = (kept * kept * variance) + (2 * weight * kept * withPast) + (weight * weight);
                covariances[m] = covariance = (kept * withPast) + weight;
            }
        }

        return new FittedProcess(
            new PeriodicProcess(marginal, Array.ConvertAll(ar, a => new[] { a }), noise)
            {
                Memory = pull,
                MemorySteps = memory,
            },
            covariances
        );
    }

    // Compares the calendar years' totals that a process implies with the record's.
    private double Misfit(FittedProcess candidate, double[] wanted)
    {
        var process = candidate.Process;
        double[] byYearsApart = new double[wanted.Length];
        for (int from = 0; from < Seasons; from++)
        {
            byYearsApart[0] += expansions[from].Sd * expansions[from].Sd;
            double withScore = 1,
                withFading = candidate.Covariances[from];
            for (int t = from + 1; t < wanted.Length * Seasons; t++)
            {
                int m = t % Seasons;
                withScore = (process.Ar[m][0] * withScore) + (process.Memory[m] * withFading);
                withFading += (withScore - withFading) / process.MemorySteps;
                byYearsApart[t / Seasons] +=
                    (t < Seasons ? 2 : 1) * expansions[from].Covariance(expansions[m], withScore);
            }
        }

        double spread = PortableMath.Log(Math.Sqrt(byYearsApart[0]) / wanted[0]) / SpreadSlack;
        double first = ((byYearsApart[1] / byYearsApart[0]) - wanted[1]) / FirstLagSlack;
        double second = ((byYearsApart[2] / byYearsApart[0]) - wanted[2]) / SecondLagSlack;
        return (spread * spread) + (first * first) + (second * second);
    }

    /// <param name="Covariances">Of each season's score with the fading mean that includes it.</param>
    private sealed record FittedProcess(PeriodicProcess Process, double[] Covariances);
}
