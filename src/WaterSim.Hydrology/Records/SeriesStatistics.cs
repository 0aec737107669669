using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>Statistics of a series in which NaN marks a gap. One that is not defined is NaN.</summary>
internal static class SeriesStatistics
{
    /// <summary>
    /// A day's statistics are taken over this many days on either side, because one value a year is too few.
    /// </summary>
    private const int DailyWindow = 7;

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

    public static double Skew(ReadOnlySpan<double> values)
    {
        double squares = CentralSum(values, 2);
        return Sd(values) > 0
            ? Math.Sqrt(Count(values)) * CentralSum(values, 3) / (squares * Math.Sqrt(squares))
            : double.NaN;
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
        double count = 0,
            meanX = 0,
            meanY = 0,
            xx = 0,
            yy = 0,
            xy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (double.IsNaN(x[i] + y[i]))
                continue;
            double dx = x[i] - meanX,
                dy = y[i] - meanY,
                weight = 1 / ++count;
            (meanX, meanY) = (meanX + (weight * dx), meanY + (weight * dy));
            (xx, yy, xy) = (xx + (dx * (x[i] - meanX)), yy + (dy * (y[i] - meanY)), xy + (dx * (y[i] - meanY)));
        }

        return count > 2 ? xy / Math.Sqrt(xx * yy) : double.NaN;
    }

    /// <summary>The usual estimate, about the whole series' mean and with its whole sum of squares.</summary>
    public static double Autocorrelation(ReadOnlySpan<double> values, int lag)
    {
        double mean = Mean(values),
            sum = 0;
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
        int count = calendar.Step.Seasons(),
            window = calendar.Step == TimeStep.Day ? DailyWindow : 0;
        int[] seasons = new int[length];
        calendar.Seasons(0, seasons);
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

    /// <summary>The values <paramref name="lag"/> before the given steps.</summary>
    public static double[] At(double[] values, int[] steps, int lag = 0)
    {
        double[] picked = new double[steps.Length];
        for (int i = 0; i < steps.Length; i++)
            picked[i] = steps[i] >= lag ? values[steps[i] - lag] : double.NaN;
        return picked;
    }

    public static double OrZero(double value) => double.IsFinite(value) ? value : 0;

    private static double CentralSum(ReadOnlySpan<double> values, int power)
    {
        double mean = Mean(values),
            sum = 0;
        foreach (double value in values)
        {
            double gap = double.IsNaN(value) ? 0 : value - mean,
                square = gap * gap;
            sum += power == 2 ? square : square * (power == 3 ? gap : square);
        }

        return sum;
    }
}
