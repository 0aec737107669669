using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// Fits the process of one site's normal scores. One lag cannot give the persistence between years, so a fading mean of
/// past scores adds it. Two things are chosen to match the record's annual totals: how slowly the mean fades, and its
/// partial correlation with a score, given the score before.
/// </summary>
/// <param name="traces">How many the site's flows hold, end to end.</param>
internal sealed class OverYearMemoryFitter(NormalScoresSite site, int traces)
{
    // How far the totals' log standard deviation and their lag-one and lag-two correlations may each miss at equal
    // cost.
    private const double SdTolerance = 0.05;
    private const double LagOneTolerance = 0.015;
    private const double LagTwoTolerance = 0.1;

    private const double MinPartial = -0.4;
    private const double MaxPartial = 0.7;
    private const double PartialTolerance = 0.002;

    // Each season's own estimate of the partial correlation is noisy, and keeps only this share of its departure from
    // their mean.
    private const double SeasonalWeight = 0.5;

    private const int MinYears = 15;
    private const double MinMemorySteps = 2;

    private static readonly double[] MemoryYears = [0.25, 0.5, 1, 2, 4];

    private readonly int seasons = site.Seasons;

    public PeriodicProcess Fit()
    {
        double[] totals = site.AnnualTotals();
        int yearsAfterFirstTwo = SeriesStatistics.Count(totals) - (2 * traces);
        if (yearsAfterFirstTwo < MinYears - 2 || !SeriesStatistics.Varies(totals))
            return FitWithoutTotals();

        var observed = new AnnualPersistence(
            SeriesStatistics.Sd(totals),
            Autocorrelation(totals, 1),
            Autocorrelation(totals, 2)
        );
        var memories = MemoryYears.Select(years => Math.Max(MinMemorySteps, years * seasons)).Distinct();
        var candidates = memories.Select(memorySteps => BestWith(memorySteps, observed));
        var best = candidates.MinBy(candidate => Misfit(candidate, observed))!;
        return best.Process;
    }

    // The usual estimate, made up for the pairs of years that the breaks between traces take from it.
    private double Autocorrelation(double[] totals, int lag)
    {
        double years = SeriesStatistics.Count(totals);
        return SeriesStatistics.Autocorrelation(totals, lag) * ((years - lag) / (years - (traces * lag)));
    }

    // A memory of one year, and the same partial correlation in every season.
    private PeriodicProcess FitWithoutTotals()
    {
        double memorySteps = Math.Max(MinMemorySteps, seasons);
        double partial = Math.Max(0, ObservedPartials(memorySteps).Average());
        return Build(memorySteps, partial, seasonalOffsets: new double[seasons]).Process;
    }

    private MemoryCandidate BestWith(double memorySteps, AnnualPersistence observed)
    {
        double[] partials = ObservedPartials(memorySteps);
        double mean = partials.Average();
        double[] offsets = Array.ConvertAll(partials, partial => SeasonalWeight * (partial - mean));
        double MisfitOf(double commonPartial) => Misfit(Build(memorySteps, commonPartial, offsets), observed);

        double best = UnivariateSearch.Minimum(MisfitOf, MinPartial, MaxPartial, PartialTolerance);
        return Build(memorySteps, best, offsets);
    }

    // Each season's partial correlation in the record.
    private double[] ObservedPartials(double memorySteps)
    {
        double[] scores = site.Scores;
        double[] fadingMeans = new double[scores.Length];
        double mean = 0;
        for (int t = 0; t < scores.Length; t++)
        {
            mean += (SeriesStatistics.OrZero(scores[t]) - mean) / memorySteps;
            fadingMeans[t] = mean;
        }

        double[] partials = new double[seasons];
        for (int season = 0; season < seasons; season++)
        {
            int[] steps = site.StepsBySeason[season];
            double partial = PartialCorrelation(
                x: SeriesStatistics.At(scores, steps),
                y: SeriesStatistics.At(fadingMeans, steps, lag: 1),
                z: SeriesStatistics.At(scores, steps, lag: 1)
            );
            partials[season] = Math.Clamp(SeriesStatistics.OrZero(partial), MinPartial, MaxPartial);
        }

        return partials;
    }

    // Of x with y, given z.
    private static double PartialCorrelation(double[] x, double[] y, double[] z)
    {
        double xy = SeriesStatistics.Correlation(x, y);
        double xz = SeriesStatistics.Correlation(x, z);
        double zy = SeriesStatistics.Correlation(z, y);
        return (xy - (xz * zy)) / Math.Sqrt((1 - (xz * xz)) * (1 - (zy * zy)));
    }

    // Follows the fading mean's variance, and its covariance with the score, to their periodic steady state. At each
    // step the coefficients are those that keep the score's variance at 1 and its lag-one correlation as fitted.
    private MemoryCandidate Build(double memorySteps, double commonPartial, double[] seasonalOffsets)
    {
        const int MaxYears = 2000;
        const double Tolerance = 1e-11;
        double[] lagOne = site.LagOne;
        double[] ar = new double[seasons];
        double[] memory = new double[seasons];
        double[] noiseSd = new double[seasons];
        double[] covariances = new double[seasons];

        double weight = 1 / memorySteps;
        double kept = 1 - weight;
        double covariance = weight;
        double variance = weight;
        double varianceLastYear = 0;
        for (int year = 0; year < MaxYears && Math.Abs(variance - varianceLastYear) > Tolerance; year++)
        {
            varianceLastYear = variance;
            for (int m = 0; m < seasons; m++)
            {
                double partial = Math.Clamp(commonPartial + seasonalOffsets[m], MinPartial, MaxPartial);
                double unexplained = 1 - (lagOne[m] * lagOne[m]);
                memory[m] = partial * Math.Sqrt(unexplained / (variance - (covariance * covariance)));
                ar[m] = lagOne[m] - (memory[m] * covariance);
                noiseSd[m] = Math.Sqrt(unexplained * (1 - (partial * partial)));

                // The new score's covariance with the fading mean before it.
                double withOldMean = (ar[m] * covariance) + (memory[m] * variance);
                variance = (kept * kept * variance) + (2 * weight * kept * withOldMean) + (weight * weight);
                covariance = (kept * withOldMean) + weight;
                covariances[m] = covariance;
            }
        }

        double[][] oneLagEach = Array.ConvertAll(ar, coefficient => new[] { coefficient });
        var process = new PeriodicProcess(site.Marginal, oneLagEach, noiseSd)
        {
            Memory = memory,
            MemorySteps = memorySteps,
        };
        return new MemoryCandidate(process, covariances);
    }

    private double Misfit(MemoryCandidate candidate, AnnualPersistence observed)
    {
        var implied = Implied(candidate);
        double sd = PortableMath.Log(implied.Sd / observed.Sd) / SdTolerance;
        double lagOne = (implied.LagOne - observed.LagOne) / LagOneTolerance;
        double lagTwo = (implied.LagTwo - observed.LagTwo) / LagTwoTolerance;
        return (sd * sd) + (lagOne * lagOne) + (lagTwo * lagTwo);
    }

    // Adds up the covariances of each season's flow with every later flow in its own year and the next two.
    private AnnualPersistence Implied(MemoryCandidate candidate)
    {
        const int Years = 3;
        var process = candidate.Process;
        var expansions = site.Expansions;
        double[] autocovariances = new double[Years];
        for (int from = 0; from < seasons; from++)
        {
            autocovariances[0] += expansions[from].Sd * expansions[from].Sd;

            // The covariances of this season's score with the state at step t.
            double withScore = 1;
            double withFadingMean = candidate.Covariances[from];
            for (int t = from + 1; t < Years * seasons; t++)
            {
                int m = t % seasons;
                withScore = (process.Ar[m][0] * withScore) + (process.Memory[m] * withFadingMean);
                withFadingMean += (withScore - withFadingMean) / process.MemorySteps;

                // A pair within one year counts twice in its variance.
                int yearsApart = t / seasons;
                int times = yearsApart == 0 ? 2 : 1;
                autocovariances[yearsApart] += times * expansions[from].Covariance(expansions[m], withScore);
            }
        }

        double variance = autocovariances[0];
        return new AnnualPersistence(Math.Sqrt(variance), autocovariances[1] / variance, autocovariances[2] / variance);
    }

    /// <summary>The standard deviation and autocorrelations of the calendar years' totals.</summary>
    private readonly record struct AnnualPersistence(double Sd, double LagOne, double LagTwo);

    /// <param name="Covariances">Of each season's score with the fading mean that includes it.</param>
    private sealed record MemoryCandidate(PeriodicProcess Process, double[] Covariances);
}
