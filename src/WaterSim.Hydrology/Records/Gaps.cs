using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>Finds, describes and fills the runs of missing steps in a record.</summary>
internal static class Gaps
{
    public const string Advice =
        "Set \"fill\" (--fill) to linear, seasonal-mean or zero, "
        + "or choose an unbroken period with \"from\" and \"until\".";

    /// <summary>In the order of <see cref="FillMethod"/>.</summary>
    public static IReadOnlyList<string> MethodNames { get; } = ["linear", "seasonal-mean", "zero"];

    /// <summary>Each run of missing steps among a column's rows.</summary>
    public static List<(int First, int Length)> In(RecordColumn column)
    {
        var (firstRow, rows) = column.Rows.GetOffsetAndLength(column.Values.Length);
        return In(column.Values.AsSpan(firstRow, rows)).ConvertAll(gap => (firstRow + gap.First, gap.Length));
    }

    public static List<(int First, int Length)> In(ReadOnlySpan<double> values)
    {
        List<(int First, int Length)> gaps = [];
        int t = 0;
        while (t < values.Length)
        {
            int first = t;
            while (t < values.Length && double.IsNaN(values[t]))
                t++;
            if (t > first)
                gaps.Add((first, t - first));
            else
                t++;
        }

        return gaps;
    }

    /// <summary>Such as "9 days in 2 gaps, the longest 8 days from 2023-07-01"; null if there is none.</summary>
    public static string? Describe(FlowRecord record, RecordColumn column) =>
        Describe(In(column).ConvertAll(gap => new Gap(record.Date(gap.First), gap.Length)), record.Step);

    public static string? Describe(IReadOnlyList<Gap> gaps, TimeStep step)
    {
        if (gaps.MaxBy(gap => gap.Steps) is not { } longestGap)
            return null;

        string longest = $"{Figures.Count(longestGap.Steps, step.Name())} from {longestGap.Start}";
        if (gaps.Count == 1)
            return longest;

        string total = Figures.Count(gaps.Sum(gap => gap.Steps), step.Name());
        return $"{total} in {gaps.Count:N0} gaps, the longest {longest}";
    }

    /// <summary>What the method cannot fill, such as a season that was never observed, stays missing.</summary>
    public static RecordColumn Fill(RecordColumn column, StepCalendar calendar, FillMethod method)
    {
        double[] values = [.. column.Values];
        double[] seasonalMeans = method == FillMethod.SeasonalMean ? SeasonalMeans(values, calendar) : [];
        foreach (var (first, length) in In(column with { Rows = Range.All }))
        {
            double before = first > 0 ? values[first - 1] : double.NaN;
            double after = first + length < values.Length ? values[first + length] : double.NaN;
            for (int i = 0; i < length; i++)
            {
                values[first + i] = method switch
                {
                    FillMethod.Linear => before + ((after - before) * (i + 1) / (length + 1)),
                    FillMethod.SeasonalMean => seasonalMeans[calendar[first + i].Season],
                    FillMethod.Zero => 0,
                    _ => throw new UnreachableException(),
                };
            }
        }

        return column with
        {
            Values = values,
        };
    }

    private static double[] SeasonalMeans(double[] values, StepCalendar calendar) =>
        Array.ConvertAll(SeriesStatistics.BySeason(values, calendar), season => SeriesStatistics.Mean(season));
}
