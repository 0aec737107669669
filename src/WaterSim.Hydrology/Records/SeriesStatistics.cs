using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>Statistics of a series in which NaN marks a gap. One that is not defined is NaN.</summary>
internal static class SeriesStatistics
{
    /// <summary>
    /// A day's statistics are taken over this many days on either side, because one value a year is too few.
    /// </summary>
    private const int DailyWindow = 7;

    /// <summary>How many values are not gaps.</summary>
    public static int Count(ReadOnlySpan<double> values)
    {
        int count = 0;
        foreach (double value in values)
            count += double.IsNaN(value) ? 0 : 1;
        return count;
    }

    public static double[] Valid(double[] values) => Array.FindAll(values, value => !double.IsNaN(value));

    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += double.IsNaN(value) ? 0 : value;
        return sum / Count(values);
    }

    /// <summary>With divisor n - 1. Equal values give exactly 0.</summary>
    public static double Sd(ReadOnlySpan<double> values)
    {
        const double Rounding = 1e-12;
        double sd = Math.Sqrt(CentralSum(values, 2) / (Count(values) - 1));
        return sd <= Rounding * Math.Abs(Mean(values)) ? 0 : sd;
    }

    public static bool Varies(ReadOnlySpan<double> values) => Sd(values) > 0;

    /// <summary>Of values with no gaps.</summary>
    public static double RootMeanSquare(ReadOnlySpan<double> values) =>
        Math.Sqrt(Matrices.Dot(values, values) / values.Length);

    public static double Skew(ReadOnlySpan<double> values)
    {
        if (!Varies(values))
            return double.NaN;

        double squares = CentralSum(values, 2);
        return Math.Sqrt(Count(values)) * CentralSum(values, 3) / (squares * Math.Sqrt(squares));
    }

    public static double Kurtosis(ReadOnlySpan<double> values)
    {
        double squares = CentralSum(values, 2);
        return Count(values) * CentralSum(values, 4) / (squares * squares);
    }

    public static double DryShare(ReadOnlySpan<double> values)
    {
        double dry = 0;
        foreach (double value in values)
            dry += value <= 0 ? 1 : 0;
        return dry / Count(values);
    }

    /// <summary>Pearson's, over the positions where both have a value.</summary>
    public static double Correlation(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Welford's one-pass updates of the means and of the sums of products about them.
        double count = 0;
        double meanX = 0;
        double meanY = 0;
        double xx = 0;
        double yy = 0;
        double xy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (double.IsNaN(x[i] + y[i]))
                continue;

            count++;
            double weight = 1 / count;
            double dx = x[i] - meanX;
            double dy = y[i] - meanY;
            meanX += weight * dx;
            meanY += weight * dy;
            xx += dx * (x[i] - meanX);
            yy += dy * (y[i] - meanY);
            xy += dx * (y[i] - meanY);
        }

        return count > 2 ? xy / Math.Sqrt(xx * yy) : double.NaN;
    }

    /// <summary>Of the values at some steps, such as a season's, with those <paramref name="lag"/> before.</summary>
    public static double LaggedCorrelation(double[] values, int[] steps, int lag) =>
        Correlation(At(values, steps), At(values, steps, lag));

    /// <summary>The usual estimate, about the whole series' mean and with its whole sum of squares.</summary>
    public static double Autocorrelation(ReadOnlySpan<double> values, int lag)
    {
        double mean = Mean(values);
        double sum = 0;
        for (int t = lag; t < values.Length; t++)
        {
            double product = (values[t] - mean) * (values[t - lag] - mean);
            sum += double.IsNaN(product) ? 0 : product;
        }

        return sum / CentralSum(values, 2);
    }

    /// <summary>The steps that inform each season's statistics.</summary>
    public static int[][] StepsBySeason(StepCalendar calendar, int length)
    {
        int count = calendar.Step.Seasons();
        int window = calendar.Step == TimeStep.Day ? DailyWindow : 0;
        int[] seasons = calendar.Seasons(0, length);

        var steps = new List<int>[count];
        for (int season = 0; season < count; season++)
            steps[season] = [];
        for (int t = 0; t < length; t++)
        {
            for (int offset = -window; offset <= window; offset++)
                steps[(seasons[t] + offset + count) % count].Add(t);
        }

        return Array.ConvertAll(steps, list => list.ToArray());
    }

    /// <summary>The values that inform each season's statistics.</summary>
    public static double[][] BySeason(double[] values, StepCalendar calendar) =>
        Array.ConvertAll(StepsBySeason(calendar, values.Length), steps => At(values, steps));

    /// <summary>The values <paramref name="lag"/> before the given steps.</summary>
    public static double[] At(double[] values, int[] steps, int lag = 0)
    {
        double[] picked = new double[steps.Length];
        for (int i = 0; i < steps.Length; i++)
            picked[i] = steps[i] >= lag ? values[steps[i] - lag] : double.NaN;
        return picked;
    }

    /// <summary>0 in place of a gap or of a statistic that is not defined.</summary>
    public static double OrZero(double value) => double.IsFinite(value) ? value : 0;

    // The sum of the departures from the mean, each to the power 2, 3 or 4.
    private static double CentralSum(ReadOnlySpan<double> values, int power)
    {
        double mean = Mean(values);
        double sum = 0;
        foreach (double value in values)
        {
            double departure = double.IsNaN(value) ? 0 : value - mean;
            double square = departure * departure;
            if (power == 2)
                sum += square;
            else if (power == 3)
                sum += square * departure;
            else
                sum += square * square;
        }

        return sum;
    }
}
