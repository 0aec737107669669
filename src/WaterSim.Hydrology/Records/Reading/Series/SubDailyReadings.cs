using WaterSim.Core.Input;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Makes readings at several times of day into daily means, or totals of volumes.</summary>
internal static class SubDailyReadings
{
    // A day with fewer than this share of the usual number of readings is missing.
    private const double MinShareOfReadings = 0.8;

    /// <summary>Readings that usually come once a day, or less often, stay as they are.</summary>
    public static Readings ToDaily(Readings readings, ReadingNotes notes)
    {
        var times = readings.Times;
        if (Array.TrueForAll(times, time => time.Seconds == times[0].Seconds))
            return readings;

        var distinctRows = Enumerable.Range(0, times.Length).DistinctBy(row => (times[row].Day, times[row].Seconds));
        int[][] rowsByDay = [.. distinctRows.GroupBy(row => times[row].Day).Select(rows => rows.ToArray())];
        int usualCount = rowsByDay.Select(rows => rows.Length).Order().ElementAt(rowsByDay.Length / 2);
        if (usualCount == 1)
            return readings;

        int repeats = times.Length - rowsByDay.Sum(rows => rows.Length);
        if (repeats > 0)
        {
            notes.Warn(
                "Of rows with the same date and time, only the first was read, "
                    + $"which left out {Figures.Count(repeats, "row")}."
            );
        }

        notes.Note(
            $"There are {usualCount} readings a day, which were made into daily values. "
                + $"A day with under {MinShareOfReadings * 100}% of them is missing."
        );

        RecordColumn Daily(RecordColumn column) =>
            column with
            {
                Values = Array.ConvertAll(rowsByDay, rows => DailyValue(column, rows, usualCount)),
            };

        var firstTimes = Array.ConvertAll(rowsByDay, rows => times[rows[0]]);
        return new Readings(firstTimes, [.. readings.Columns.Select(Daily)], readings.Resolution);
    }

    private static double DailyValue(RecordColumn column, int[] rows, int usualCount)
    {
        double[] valid = [.. rows.Select(row => column.Values[row]).Where(double.IsFinite)];
        if (valid.Length < MinShareOfReadings * usualCount)
            return double.NaN;
        return column.IsVolumePerRow ? valid.Average() * usualCount : valid.Average();
    }
}
