using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Quantities;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Lays all of a file's readings out on one calendar, as columns with distinct names.</summary>
internal sealed class RecordAssembler(Location file, ReadOptions options, ReadingNotes notes)
{
    // No gauge rests for centuries, so such a gap is a mistyped year.
    private const int MaxYearsInGap = 300;

    private readonly Dictionary<string, ColumnQuantity> quantityOfSite = [];

    /// <exception cref="InputException">The readings do not fit one calendar, or give a step two values.</exception>
    public FlowRecord Assemble(List<Readings> all)
    {
        all = all.ConvertAll(readings => SubDailyReadings.ToDaily(WithQuantities(readings), notes));
        var step = CommonStep(all);

        var first = all.Select(readings => new DatedRow(readings.Times, readings.Ends().Earliest))
            .MinBy(row => row.Day);
        var last = all.Select(readings => new DatedRow(readings.Times, readings.Ends().Latest)).MaxBy(row => row.Day);
        var calendar = CalendarFrom(first, step);
        long length = calendar.StepOfDay(last.Day) + 1;
        if (length * all.Sum(readings => readings.Columns.Length) > RecordReader.MaxValues)
        {
            throw new InputException(
                last.Where,
                $"From {calendar[0]} (line {first.Where.Line}) to this row, "
                    + $"the record would pass the limit of {RecordReader.MaxValues:N0} values.",
                "Check both dates, or split the file."
            );
        }

        if (YearsBetween(first, last) > MaxYearsInGap)
            RefuseStrayYear(all);

        List<RecordColumn> columns = [];
        foreach (var readings in all)
            new StepPlacement(readings, calendar, (int)length, notes).AddColumnsTo(columns);

        columns.RemoveAll(column => !column.HasValues);
        if (columns.Count == 0)
        {
            throw new InputException(
                file,
                "No day has enough of its readings to give a daily flow.",
                "Check the dates and times, or give one value a day."
            );
        }

        return new FlowRecord(calendar, WithDistinctNames(columns));
    }

    // A site's traces all measure the same, so that is worked out once.
    private Readings WithQuantities(Readings readings)
    {
        var columns = readings.Columns;
        for (int i = 0; i < columns.Length; i++)
        {
            var column = columns[i];
            if (column.Trace is null || !quantityOfSite.TryGetValue(column.Site, out var quantity))
                quantity = (column with { Name = column.Site }).WithQuantity(options.Kinds).Quantity;
            if (column.Trace is not null)
                quantityOfSite[column.Site] = quantity;
            if (quantity != column.Quantity)
                columns[i] = column with { Quantity = quantity };
        }

        return readings;
    }

    private static double YearsBetween(DatedRow earlier, DatedRow later) =>
        (later.Day - earlier.Day) / TimeSteps.DaysPerYear;

    private static TimeStep CommonStep(List<Readings> all)
    {
        var steps = all.ConvertAll(StepDetector.StepOf);
        int different = steps.FindIndex(step => step != steps[0]);
        if (different < 0)
            return steps[0];
        throw new InputException(
            all[different].Times.Where(all[different].Rows[0]),
            $"This series is {steps[different].Adjective()}, but the first is {steps[0].Adjective()}.",
            "Keep each step in a file of its own."
        );
    }

    private StepCalendar CalendarFrom(DatedRow first, TimeStep step)
    {
        if (first.Day > DateOnly.MaxValue.DayNumber - 366)
            throw new InputException(first.Where, "The record starts after the year 9998.", "Check the date.");

        // A year dated by a month's last day ends there.
        var date = DateOnly.FromDayNumber((int)first.Day);
        var dayAfter = date.AddDays(1);
        bool datesEndOfYear = step == TimeStep.Year && dayAfter.Day == 1 && date.Year > 1;
        if (!datesEndOfYear)
            return new StepCalendar(step, date);

        notes.Note("Each year was taken to end on its date.");
        return new StepCalendar(step, dayAfter.AddYears(-1));
    }

    private static void RefuseStrayYear(List<Readings> all)
    {
        var centuries = ByCentury(all);
        int rows = centuries.Sum(century => century.Rows);
        int rowsBefore = 0;
        foreach (var (earlier, later) in centuries.Zip(centuries.Skip(1)))
        {
            rowsBefore += earlier.Rows;
            double years = YearsBetween(earlier.Last, later.First);
            if (years <= MaxYearsInGap)
                continue;

            // The stray is on the side with fewer rows.
            bool strayIsEarlier = 2 * rowsBefore < rows;
            var stray = strayIsEarlier ? earlier.Last : later.First;
            var nearest = strayIsEarlier ? later.First : earlier.Last;
            throw new InputException(
                stray.Where,
                $"This row is {years:N0} years from the rest of the record (line {nearest.Where.Line}).",
                "Correct its year, or start the line with # to leave it out."
            );
        }
    }

    // Those that have rows, in order.
    private static Century[] ByCentury(List<Readings> all)
    {
        Dictionary<int, Century> centuries = [];
        foreach (var readings in all)
        {
            foreach (int row in readings.Rows)
            {
                var dated = new DatedRow(readings.Times, row);
                int number = readings.Times.Dates[row].Year / 100;
                centuries[number] = centuries.GetValueOrDefault(number, new Century(dated, dated, 0)).With(dated);
            }
        }

        return [.. centuries.Values.OrderBy(century => century.First.Day)];
    }

    // Columns of one name are one series unless they disagree.
    private List<RecordColumn> WithDistinctNames(List<RecordColumn> columns)
    {
        OrderedDictionary<string, RecordColumn> byName = new(columns.Count);
        foreach (var column in columns)
        {
            if (!byName.TryGetValue(column.Name, out var earlier))
            {
                byName[column.Name] = column;
            }
            else if (earlier.MergedWith(column) is { } merged)
            {
                byName[column.Name] = merged;
                notes.Note($"The columns headed \"{column.Name}\" never disagree, and were read as one series.");
            }
            else
            {
                int copy = 2;
                while (byName.ContainsKey($"{column.Name}_{copy}"))
                    copy++;

                string name = $"{column.Name}_{copy}";
                byName[name] = column with { Name = name, Trace = null };
                notes.Warn($"Two columns are headed \"{column.Name}\". The later one is called \"{name}\".");
            }
        }

        return [.. byName.Values];
    }

    private readonly record struct DatedRow(RowTimes Times, int Row)
    {
        public long Day { get; } = Times.DayOf(Row);

        public Location Where => Times.Where(Row);
    }

    private readonly record struct Century(DatedRow First, DatedRow Last, int Rows)
    {
        public Century With(DatedRow row) =>
            new(row.Day < First.Day ? row : First, row.Day >= Last.Day ? row : Last, Rows + 1);
    }
}
