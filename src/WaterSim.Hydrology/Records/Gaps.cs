using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

internal enum FillMethod
{
    /// <summary>A straight line between the values on either side.</summary>
    Linear,

    SeasonalMean,

    /// <summary>For gauges that report nothing when the river is dry.</summary>
    Zero,
}

internal static class Gaps
{
    public const string Advice =
        "Set \"fill\" (--fill) to linear, seasonal-mean or zero, or choose an unbroken period with \"from\" and \"until\".";

    /// <summary>In the order of <see cref="FillMethod"/>.</summary>
    public static IReadOnlyList<string> MethodNames { get; } = ["linear", "seasonal-mean", "zero"];

    /// <summary>Each run of missing steps among a column's rows.</summary>
    public static List<(int First, int Length)> In(RecordColumn column)
    {
        List<(int, int)> gaps = [];
        var (first, length) = column.Rows.GetOffsetAndLength(column.Values.Length);
        for (int t = first; t < first + length; t++)
        {
            int begin = t;
            while (t < first + length && double.IsNaN(column.Values[t]))
                t++;
            if (t > begin)
                gaps.Add((begin, t - begin));
        }

        return gaps;
    }

    /// <summary>Such as "9 days in 2 gaps, the longest 8 days from 2023-07-01"; null if there is none.</summary>
    public static string? Describe(FlowRecord record, RecordColumn column)
    {
        var gaps = In(column);
        if (gaps.Count == 0)
            return null;

        var (first, length) = gaps.MaxBy(gap => gap.Length);
        string longest = $"{Figures.Count(length, record.Step.Name())} from {record.Date(first)}";
        return gaps.Count == 1
            ? longest
            : $"{Figures.Count(gaps.Sum(gap => gap.Length), record.Step.Name())} in {gaps.Count:N0} gaps, the longest {longest}";
    }

    /// <summary>What the method cannot fill, such as a season that was never observed, stays missing.</summary>
    public static RecordColumn Fill(RecordColumn column, StepCalendar calendar, FillMethod method)
    {
        double[] values = [.. column.Values];
        double[] means =
            method == FillMethod.SeasonalMean
                ? Array.ConvertAll(SeriesStatistics.StepsBySeason(calendar, values.Length), steps =>
                    SeriesStatistics.Mean(SeriesStatistics.At(values, steps))
                )
                : [];
        foreach (var (first, length) in In(column with { Rows = Range.All }))
        {
            double before = first > 0 ? values[first - 1] : double.NaN,
                after = first + length < values.Length ? values[first + length] : double.NaN;
            for (int i = 0; i < length; i++)
            {
                values[first + i] = method switch
                {
                    FillMethod.Linear => before + ((after - before) * (i + 1) / (length + 1)),
                    FillMethod.SeasonalMean => means[calendar[first + i].Season],
                    _ => 0,
                };
            }
        }

        return column with
        {
            Values = values,
        };
    }
}
