using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Finds the step of some dated readings, and lays them out on one calendar.</summary>
internal sealed class StepDetector(Sheet sheet, ReadingNotes remarks)
{
    // A day with fewer than this share of the usual number of readings is missing.
    private const double CompleteDay = 0.8;

    /// <summary>The step whose length this is; null if there is none.</summary>
    public static TimeStep? StepOf(long days) =>
        days switch
        {
            1 => TimeStep.Day,
            7 => TimeStep.Week,
            >= 28 and <= 31 => TimeStep.Month,
            365 or 366 => TimeStep.Year,
            _ => null,
        };

    public FlowRecord Lay(List<Readings> tables)
    {
        tables = tables.ConvertAll(ByDay);
        var steps = tables.ConvertAll(StepOf);
        if (steps.FindIndex(other => other != steps[0]) is >= 0 and var odd)
        {
            throw new InputException(
                sheet.At(tables[odd].Stamps[0].Line),
                $"This series is {steps[odd].Adjective()}, but the first is {steps[0].Adjective()}.",
                "Keep each step in a file of its own."
            );
        }

        var stamps = tables.SelectMany(table => table.Stamps);
        ObservationTime first = stamps.MinBy(stamp => stamp.Day),
            last = stamps.MaxBy(stamp => stamp.Day);
        var calendar = CalendarFrom(first, steps[0]);
        long length = calendar.StepOfDay(last.Day) + 1;
        if (length * tables.Sum(table => table.Columns.Count) > RecordReader.MaxValues)
        {
            throw new InputException(
                sheet.At(last.Line),
                $"From {calendar[0]} (line {sheet.NumberOf(first.Line)}) to this row, the record would pass the limit of {RecordReader.MaxValues:N0} values.",
                "Check both dates, or split the file."
            );
        }

        RefuseStrayYear([.. stamps.OrderBy(stamp => stamp.Day)]);
        return new FlowRecord(calendar, [.. tables.SelectMany(table => Place(table, calendar, (int)length))]);
    }

    private static bool IsVolume(RecordColumn column) => column is { Kind: not ColumnKind.Other, Unit.IsRate: false };

    // No gauge rests for centuries, so such a gap is a mistyped year.
    private void RefuseStrayYear(ObservationTime[] stamps)
    {
        const int LongestGapYears = 300;
        for (int i = 1; i < stamps.Length; i++)
        {
            double years = (stamps[i].Day - stamps[i - 1].Day) / TimeSteps.DaysPerYear;
            if (years <= LongestGapYears)
                continue;

            var (stray, nearest) = 2 * i < stamps.Length ? (stamps[i - 1], stamps[i]) : (stamps[i], stamps[i - 1]);
            throw new InputException(
                sheet.At(stray.Line),
                $"This row is {years:N0} years from the rest of the record (line {sheet.NumberOf(nearest.Line)}).",
                "Correct its year, or start the line with # to leave it out."
            );
        }
    }

    private StepCalendar CalendarFrom(ObservationTime first, TimeStep step)
    {
        if (first.Day > DateOnly.MaxValue.DayNumber - 366)
            throw new InputException(sheet.At(first.Line), "The record starts after the year 9998.", "Check the date.");

        // A year dated by a month's last day ends there.
        var start = DateOnly.FromDayNumber((int)first.Day);
        bool isEnd = step == TimeStep.Year && start.AddDays(1).Day == 1 && start.Year > 1;
        if (isEnd)
            remarks.Note("Each year was taken to end on its date.");
        return new StepCalendar(step, isEnd ? start.AddDays(1).AddYears(-1) : start);
    }

    private TimeStep StepOf(Readings table)
    {
        long[] days = [.. table.Stamps.Select(stamp => stamp.Day)];
        Array.Sort(days);
        long[] gaps = [.. days.Zip(days.Skip(1), (a, b) => b - a).Where(gap => gap > 0)];
        if (gaps.Length == 0 || table.Resolution == TimeStep.Year)
            return table.Resolution;

        // The shortest step that is at all common: a longer distance may be a gap, but a shorter one cannot be.
        const int Common = 5;
        int[] counts = new int[TimeSteps.Names.Count];
        foreach (long gap in gaps)
        {
            if (StepOf(gap) is { } step)
                counts[(int)step]++;
        }

        int found = Array.FindLastIndex(counts, count => Common * count >= gaps.Length);
        if (found >= 0)
            return (TimeStep)found;
        Array.Sort(gaps);
        throw new InputException(
            sheet.At(table.Stamps[table.Stamps.Length / 2].Line),
            $"The rows are about {Figures.Count(gaps[gaps.Length / 2], "day")} apart, which is not a day, a week, a month or a year.",
            $"Give the record one of those steps. If day and month were mistaken for each other, set {ReadOptions.Named("date_order")}."
        );
    }

    // Readings at several times of day become daily means, or totals of volumes.
    private Readings ByDay(Readings table)
    {
        var stamps = table.Stamps;
        if (Array.TrueForAll(stamps, stamp => stamp.Time == stamps[0].Time))
            return table;

        int[][] days =
        [
            .. Enumerable
                .Range(0, stamps.Length)
                .DistinctBy(i => (stamps[i].Day, stamps[i].Time))
                .GroupBy(i => stamps[i].Day)
                .Select(day => day.ToArray()),
        ];
        int usual = days.Select(day => day.Length).Order().ElementAt(days.Length / 2);
        if (usual == 1)
            return table;

        if (stamps.Length - days.Sum(day => day.Length) is > 0 and var repeats)
            remarks.Warn(
                $"Of rows with the same date and time, only the first was read, which left out {Figures.Count(repeats, "row")}."
            );

        remarks.Note(
            $"There are {usual} readings a day, which were made into daily values. A day with under {CompleteDay * 100}% of them is missing."
        );
        double Daily(RecordColumn column, int[] day) =>
            day.Select(i => column.Values[i]).Where(double.IsFinite).ToArray() is var valid
            && valid.Length >= CompleteDay * usual
                ? valid.Average() * (IsVolume(column) ? usual : 1)
                : double.NaN;
        return table with
        {
            Stamps = Array.ConvertAll(days, day => stamps[day[0]]),
            Columns =
            [
                .. table.Columns.Select(column =>
                    column with
                    {
                        Values = Array.ConvertAll(days, day => Daily(column, day)),
                    }
                ),
            ],
        };
    }

    private IEnumerable<RecordColumn> Place(Readings table, StepCalendar calendar, int length)
    {
        int[] steps = Array.ConvertAll(table.Stamps, stamp => (int)calendar.StepOfDay(stamp.Day));
        bool drifts =
            calendar.Step == TimeStep.Week
            && steps.Distinct().Count() < table.Stamps.DistinctBy(stamp => stamp.Day).Count();
        if (drifts)
            remarks.Note(
                "A year has 52 weeks here, so two of the file's weeks now and then share its last, and were combined."
            );

        Range rows = steps.Min()..(steps.Max() + 1);
        int[] sources = new int[length];
        return table.Columns.Select(column =>
        {
            double[] values = new double[length];
            Array.Fill(values, double.NaN);
            for (int i = 0; i < steps.Length; i++)
            {
                double value = column.Values[i],
                    known = values[steps[i]];
                if (double.IsNaN(value))
                    continue;
                if (double.IsNaN(known))
                    (values[steps[i]], sources[steps[i]]) = (value, i);
                else if (drifts && table.Stamps[i].Day != table.Stamps[sources[steps[i]]].Day)
                    values[steps[i]] = IsVolume(column) ? known + value : (known + value) / 2;
                else
                    Repeated(
                        column,
                        calendar[steps[i]],
                        table.Stamps[sources[steps[i]]].Line,
                        table.Stamps[i].Line,
                        value == known
                    );
            }

            return column with
            {
                Values = values,
                Rows = rows,
            };
        });
    }

    private void Repeated(RecordColumn column, StepDate date, int firstLine, int line, bool agree)
    {
        if (!agree)
        {
            throw new InputException(
                sheet.At(line),
                $"\"{column.Name}\" has a second, different value for the step that starts on {date}. The first is on line {sheet.NumberOf(firstLine)}.",
                "Remove or correct one of them. If the rows belong to different stations, add a column headed \"site\"."
            );
        }

        remarks.Note("Rows that repeat an earlier date and value were read once.");
    }
}
