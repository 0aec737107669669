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

    public static SiteSummary Of(RecordColumn column, StepCalendar calendar)
    {
        double[] valid = SeriesStatistics.Valid(column.Values);
        var (first, rows) = column.Rows.GetOffsetAndLength(column.Values.Length);
        int missing = rows - valid.Length;
        return new(column.Name, column.Unit?.Name, valid.Length, missing, SeriesStatistics.Mean(valid))
        {
            Start = $"{calendar[first]}",
            End = $"{calendar[first + rows - 1]}",
            Min = valid.Length > 0 ? valid.Min() : double.NaN,
            Max = valid.Length > 0 ? valid.Max() : double.NaN,
            Zeros = valid.Count(value => value == 0),
            Negatives = valid.Count(value => value < 0),
            Gaps = [.. Records.Gaps.In(column).Select(gap => new Gap($"{calendar[gap.First]}", gap.Length))],
        };
    }
}
