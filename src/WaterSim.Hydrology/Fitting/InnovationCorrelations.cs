using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Finds the correlations of the sites' innovations that reproduce the record's cross-correlations.</summary>
internal static class InnovationCorrelations
{
    // After so many years, the covariances of periodic processes have forgotten where they started.
    private const int YearsToSettle = 12;

    /// <summary>The covariance that two sites' scores should have in a season.</summary>
    public delegate double SeasonalCovariance(int season, int a, int b);

    /// <summary>
    /// Those that give the sites' stationary parts the correlation that they have in the record. Null for one site.
    /// </summary>
    public static double[][]? OfArma(ArmaProcess[] processes, double[][] flows, StepCalendar calendar)
    {
        if (processes.Length == 1)
            return null;

        double[][] departures =
        [
            .. processes.Zip(flows, (process, series) =>
                process.Departures(process.Marginal.ToScores(series, calendar))
            ),
        ];
        var filters = Array.ConvertAll(processes, process => process.Coefficients.Filter());
        double[] variances = Array.ConvertAll(filters, filter => filter.Variance);

        double OfPair(int a, int b)
        {
            double observed = SeriesStatistics.Correlation(departures[a], departures[b]);
            return observed * Math.Sqrt(variances[a] * variances[b]) / filters[a].Covariance(filters[b]);
        }

        return CorrelationMatrix.Nearest(processes.Length, OfPair);
    }

    /// <summary>Those of the residuals. Null for one site.</summary>
    public static double[][]? OfFractional(FractionalProcess[] processes, double[][] flows, StepCalendar calendar)
    {
        if (processes.Length == 1)
            return null;

        double[][] residuals = [.. processes.Zip(flows, (process, series) => process.Residuals(series, calendar))];
        double OfPair(int a, int b) => SeriesStatistics.Correlation(residuals[a], residuals[b]);

        return CorrelationMatrix.Nearest(processes.Length, OfPair);
    }

    /// <summary>For each season, those that give the scores the covariances asked for. None for one site.</summary>
    public static double[][][] OfPeriodic(PeriodicProcess[] processes, SeasonalCovariance target)
    {
        int sites = processes.Length;
        if (sites == 1)
            return [];

        int seasons = processes[0].Seasons;
        double[][][] targets = new double[seasons][][];
        for (int season = 0; season < seasons; season++)
            targets[season] = Matrices.Of(sites, sites, (a, b) => b < a ? target(season, a, b) : 0);

        // The covariance of each site's state with each earlier site's is carried through the seasons.
        double[][][][] stateCovariances = new double[sites][][][];
        for (int a = 0; a < sites; a++)
        {
            int rows = processes[a].StateSize;
            stateCovariances[a] = Array.ConvertAll(processes[..a], earlier => Matrices.Zero(rows, earlier.StateSize));
        }

        double[][][] correlations = new double[seasons][][];
        for (int t = 0; t < YearsToSettle * seasons; t++)
        {
            int season = t % seasons;
            var steps = Array.ConvertAll(processes, process => process.StepIn(season));
            correlations[season] = Advance(stateCovariances, steps, targets[season]);
        }

        return correlations;
    }

    // Moves the states' covariances one step on, and returns the correlations that brought them nearest to the targets.
    private static double[][] Advance(double[][][][] stateCovariances, StateSpaceStep[] steps, double[][] targets)
    {
        for (int a = 0; a < steps.Length; a++)
        {
            double[][][] withEarlier = stateCovariances[a];
            for (int b = 0; b < a; b++)
                withEarlier[b] = Matrices.Sandwich(steps[a].Transition, withEarlier[b], steps[b].Transition);
        }

        // The innovations make up what the past does not bring. The score is the state's first entry.
        double OfPair(int a, int b)
        {
            double lacking = SeriesStatistics.OrZero(targets[a][b]) - stateCovariances[a][b][0][0];
            return lacking / (steps[a].Response[0] * steps[b].Response[0]);
        }

        var correlation = CorrelationMatrix.Nearest(steps.Length, OfPair);
        for (int a = 0; a < steps.Length; a++)
        {
            for (int b = 0; b < a; b++)
                AddOuterProduct(stateCovariances[a][b], correlation[a][b], steps[a].Response, steps[b].Response);
        }

        return correlation;
    }

    private static void AddOuterProduct(double[][] matrix, double factor, double[] left, double[] right)
    {
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
                matrix[i][j] += factor * left[i] * right[j];
        }
    }
}
