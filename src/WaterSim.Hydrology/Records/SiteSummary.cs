using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>A run of missing steps, by its first date.</summary>
internal sealed record Gap(string Start, int Steps);

/// <summary>One site's part of a <see cref="RecordSummary"/>.</summary>
/// <param name="Missing">Steps with no valid value, from the site's first row to its last.</param>
internal sealed record SiteSummary(string Name, string? Unit, int Count, int Missing, double Mean)
{
    public required string Start { get; init; }

    public required string End { get; init; }

    public double Min { get; init; }

    public double Max { get; init; }

    public int Zeros { get; init; }

    public int Negatives { get; init; }

    public required IReadOnlyList<Gap> Gaps { get; init; }

    /// <summary>Sorts dates as they are written here, with years of any length.</summary>
    public static IComparer<string> DateOrder { get; } =
        Comparer<string>.Create((a, b) => a.Length == b.Length ? string.CompareOrdinal(a, b) : a.Length - b.Length);

    public static SiteSummary Of(RecordColumn column, StepCalendar calendar)
    {
        if (column is { IsAsWritten: true, AsWritten: { } written })
            return written.Summary with { Name = column.Name };

        var (first, rows) = column.Rows.GetOffsetAndLength(column.Values.Length);
        return Of(column, column.Values.AsSpan(first, rows), row => calendar[first + row].ToString());
    }

    /// <param name="values">From the column's first row to its last.</param>
    public static SiteSummary Of(RecordColumn column, ReadOnlySpan<double> values, Func<int, string> dateOf)
    {
        double min = double.NaN;
        double max = double.NaN;
        int negatives = 0;
        foreach (double value in values)
        {
            min = double.MinNumber(min, value);
            max = double.MaxNumber(max, value);
            negatives += value < 0 ? 1 : 0;
        }

        int count = SeriesStatistics.Count(values);
        return new(column.Name, column.Unit?.Name, count, values.Length - count, SeriesStatistics.Mean(values))
        {
            Start = dateOf(0),
            End = dateOf(values.Length - 1),
            Min = min,
            Max = max,
            Zeros = values.Count(0.0),
            Negatives = negatives,
            Gaps = Records.Gaps.In(values).ConvertAll(gap => new Gap(dateOf(gap.First), gap.Length)),
        };
    }

    /// <summary>Of a site over all its traces. A gap that several have is listed once.</summary>
    public static SiteSummary Combine(IReadOnlyList<SiteSummary> traces)
    {
        if (traces.Count == 1)
            return traces[0];

        int count = traces.Sum(trace => trace.Count);
        return traces[0] with
        {
            Count = count,
            Missing = traces.Sum(trace => trace.Missing),
            Mean = traces.Sum(trace => trace.Count * SeriesStatistics.OrZero(trace.Mean)) / count,
            Start = traces.Select(trace => trace.Start).Min(DateOrder)!,
            End = traces.Select(trace => trace.End).Max(DateOrder)!,
            Min = traces.Select(trace => trace.Min).Aggregate(double.MinNumber),
            Max = traces.Select(trace => trace.Max).Aggregate(double.MaxNumber),
            Zeros = traces.Sum(trace => trace.Zeros),
            Negatives = traces.Sum(trace => trace.Negatives),
            Gaps = [.. traces.SelectMany(trace => trace.Gaps).Distinct().OrderBy(gap => gap.Start, DateOrder)],
        };
    }
}
