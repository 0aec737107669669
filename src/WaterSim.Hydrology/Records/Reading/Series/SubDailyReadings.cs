using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// Makes readings at several times of day into daily means, or totals of volumes. A logger's interval may change, so
/// each day is judged by the interval of its own period.
/// </summary>
internal sealed class SubDailyReadings
{
    // A day with fewer than this share of the usual number of readings is missing.
    private const double MinShareOfReadings = 0.8;

    // An interval is the logger's own once it has filled this many days in a row.
    private const int MinDaysAtInterval = 3;

    private const int SecondsPerDay = (int)TimeSpan.SecondsPerDay;

    private readonly RowTimes times;

    // The rows in order of time, with only the first of any that share one, and where each day's begin among them.
    private readonly IndexList rows = [];
    private readonly List<int> dayStarts = [];

    private SubDailyReadings(Readings readings)
    {
        times = readings.Times;
        var dates = times.Dates;
        IEnumerable<int> inOrder = times.AreInOrder(readings.Rows)
            ? readings.Rows
            : readings.Rows.OrderBy(row => dates[row].Moment);
        foreach (int row in inOrder)
        {
            if (rows.Count == 0 || dates[row].WholeDay != dates[rows[^1]].WholeDay)
                dayStarts.Add(rows.Count);
            else if (dates[row].Time == dates[rows[^1]].Time)
                continue;
            rows.Add(row);
        }
    }

    private int Days => dayStarts.Count;

    /// <summary>Readings that come once a day, or less often, stay as they are.</summary>
    public static Readings ToDaily(Readings readings, ReadingNotes notes)
    {
        if (ShareOneTime(readings))
            return readings;

        var grouped = new SubDailyReadings(readings);
        int[] usualCounts = grouped.UsualCounts();
        if (usualCounts.Max() == 1)
            return readings;

        int repeats = readings.Rows.Count - grouped.rows.Count;
        if (repeats > 0)
        {
            notes.Warn(
                "Of rows with the same date and time, only the first was read, "
                    + $"which left out {Figures.Count(repeats, "row")}."
            );
        }

        notes.Note(Describe(usualCounts.Min(), usualCounts.Max()));
        return grouped.Daily(readings.Columns, usualCounts);
    }

    private static bool ShareOneTime(Readings readings)
    {
        var dates = readings.Times.Dates;
        int time = dates[readings.Rows[0]].Time;
        foreach (int row in readings.Rows)
        {
            if (dates[row].Time != time)
                return false;
        }

        return true;
    }

    private static string Describe(int fewest, int most)
    {
        string count = fewest == most ? $"{most}" : $"from {fewest} to {most}";
        string usual = fewest == most ? "them" : "the number that is usual around it";
        return $"There are {count} readings a day, which were made into daily values. "
            + $"A day with under {MinShareOfReadings * 100}% of {usual} is missing.";
    }

    private int CountOn(int day) => (day + 1 < Days ? dayStarts[day + 1] : rows.Count) - dayStarts[day];

    private int TimeOf(int day, int reading) => times.Dates[rows[dayStarts[day] + reading]].Time;

    // For each day, how many readings it should have.
    private int[] UsualCounts()
    {
        int[] counts = CountsOfSteadyPeriods();
        int median = Enumerable.Range(0, Days).Select(CountOn).Order().ElementAt(Days / 2);
        if (!Array.Exists(counts, count => count > 0 && count != median))
            return [.. Enumerable.Repeat(median, Days)];

        // A day between two periods may belong to either, and takes the one that asks for fewer. If most days are in
        // none, their own number is the usual one.
        bool mostAreSteady = 2 * counts.Count(count => count > 0) > Days;
        int first = Array.IndexOf(counts, 0);
        while (first >= 0)
        {
            int length = counts.AsSpan(first).IndexOfAnyExcept(0);
            int end = length < 0 ? Days : first + length;
            int before = first > 0 ? counts[first - 1] : int.MaxValue;
            int after = end < Days ? counts[end] : int.MaxValue;
            counts.AsSpan(first..end).Fill(mostAreSteady ? Math.Min(before, after) : median);
            first = Array.IndexOf(counts, 0, end);
        }

        return counts;
    }

    // Each day's number of readings if it and its neighbours are filled at one interval, and otherwise 0.
    private int[] CountsOfSteadyPeriods()
    {
        int[] counts = new int[Days];
        int first = 0;
        while (first < Days)
        {
            int end = first;
            while (end < Days && CountOn(end) == CountOn(first) && IsFilledEvenly(end))
                end++;

            if (end - first >= MinDaysAtInterval)
                counts.AsSpan(first..end).Fill(CountOn(first));
            first = Math.Max(end, first + 1);
        }

        return counts;
    }

    private bool IsFilledEvenly(int day)
    {
        // A logger's clock may stray by a tenth of its interval.
        double interval = (double)SecondsPerDay / CountOn(day);
        for (int reading = 1; reading < CountOn(day); reading++)
        {
            if (Math.Abs(TimeOf(day, reading) - TimeOf(day, reading - 1) - interval) > interval / 10)
                return false;
        }

        return true;
    }

    private Readings Daily(RecordColumn[] columns, int[] usualCounts)
    {
        RecordColumn ByDay(RecordColumn column) =>
            column with
            {
                Values = [.. usualCounts.Select((usual, day) => DailyValue(column, day, usual))],
            };

        int[] firstRows = [.. dayStarts.Select(start => rows[start])];
        var where = times.Where;
        var dates = Array.ConvertAll(firstRows, row => times.Dates[row]);
        var daily = times with { Dates = dates, Where = day => where(firstRows[day]) };
        return new Readings(daily, IndexList.UpTo(Days), Array.ConvertAll(columns, ByDay));
    }

    private double DailyValue(RecordColumn column, int day, int usualCount)
    {
        double sum = 0;
        int valid = 0;
        for (int reading = 0; reading < CountOn(day); reading++)
        {
            double value = column.Values[rows[dayStarts[day] + reading]];
            sum += SeriesStatistics.OrZero(value);
            valid += double.IsFinite(value) ? 1 : 0;
        }

        if (valid < MinShareOfReadings * usualCount)
            return double.NaN;
        return column.IsVolumePerRow ? sum / valid * Math.Max(usualCount, valid) : sum / valid;
    }
}
