using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// The days of a series in a climate model's calendar, from its first row to its last. Everything else works by real
/// dates, so each month is stretched or squeezed to its real length. It keeps its mean rate, or its total volume.
/// </summary>
internal sealed class ModelDays
{
    private readonly RecordCalendar calendar;
    private readonly WrittenDate first;
    private readonly long origin;

    public ModelDays(Readings readings)
    {
        var (earliest, latest) = readings.Ends();
        calendar = readings.Times.Calendar;
        first = readings.Times.Dates[earliest];
        origin = calendar.DaysBefore(first);
        Count = IndexOf(readings.Times.Dates[latest]) + 1;
    }

    public int Count { get; }

    public string Remark =>
        $"The dates are those of a climate model's {calendar.Name} calendar. For use, each month is stretched to its "
        + $"real length. If they are real dates, set {ReadOptions.Named("calendar")} to standard.";

    public int IndexOf(WrittenDate date) => (int)(calendar.DaysBefore(date) - origin);

    public string DateOf(int index)
    {
        var date = calendar.DaysAfter(first, index);
        return $"{date.Year:0000}-{date.Month:00}-{date.Day:00}";
    }

    /// <summary>Fills a column's rows, which are real days. One that shares any time with a gap is missing.</summary>
    public void Stretch(ReadOnlySpan<double> byModelDay, RecordColumn column, StepCalendar realDays)
    {
        Array.Fill(column.Values, double.NaN);
        for (int t = column.Rows.Start.Value; t < column.Rows.End.Value; t++)
            column.Values[t] = ValueOn(realDays[t], byModelDay, column.IsVolumePerRow);
    }

    // The month is cut into so many parts that a real day and a model's day each have a whole number of them.
    private double ValueOn(StepDate date, ReadOnlySpan<double> byModelDay, bool isVolume)
    {
        int partsInRealDay = calendar.DaysInMonth(date.Year, date.Month);
        int partsInModelDay = Gregorian.DaysInMonth(date.Year, date.Month);
        int firstOfMonth = IndexOf(new WrittenDate((int)date.Year, date.Month, 1));
        if (partsInRealDay == partsInModelDay)
            return byModelDay[firstOfMonth + date.Day - 1];

        int begin = (date.Day - 1) * partsInRealDay;
        int end = begin + partsInRealDay;
        double sum = 0;
        int parts = 0;
        for (int day = begin / partsInModelDay; day * partsInModelDay < end; day++)
        {
            int index = firstOfMonth + day;
            if (index < 0 || index >= Count)
                continue;

            int shared = Math.Min(end, (day + 1) * partsInModelDay) - Math.Max(begin, day * partsInModelDay);
            sum += shared * byModelDay[index];
            parts += shared;
        }

        double mean = sum / parts;
        return isVolume ? mean * partsInRealDay / partsInModelDay : mean;
    }
}
