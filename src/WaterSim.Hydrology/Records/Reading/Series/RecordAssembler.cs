using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Lays all of a sheet's readings out on one calendar, as columns with distinct names.</summary>
internal sealed class RecordAssembler(Sheet sheet, ReadOptions options, ReadingNotes notes)
{
    // No gauge rests for centuries, so such a gap is a mistyped year.
    private const int MaxYearsInGap = 300;

    /// <exception cref="InputException">The readings do not fit one calendar, or give a step two values.</exception>
    public FlowRecord Assemble(List<Readings> all)
    {
        all = all.ConvertAll(readings => SubDailyReadings.ToDaily(WithQuantities(readings), notes));
        var step = CommonStep(all);

        var times = all.SelectMany(readings => readings.Times);
        var first = times.MinBy(time => time.Day);
        var last = times.MaxBy(time => time.Day);
        var calendar = CalendarFrom(first, step);
        long length = calendar.StepOfDay(last.Day) + 1;
        if (length * all.Sum(readings => readings.Columns.Count) > RecordReader.MaxValues)
        {
            throw new InputException(
                sheet.At(last.Line),
                $"From {calendar[0]} (line {sheet.NumberOf(first.Line)}) to this row, "
                    + $"the record would pass the limit of {RecordReader.MaxValues:N0} values.",
                "Check both dates, or split the file."
            );
        }

        RefuseStrayYear([.. times.OrderBy(time => time.Day)]);
        List<RecordColumn> columns = [];
        foreach (var readings in all)
            columns.AddRange(new StepPlacement(readings, calendar, (int)length, sheet, notes).Columns());

        columns.RemoveAll(column => !column.HasValues);
        if (columns.Count == 0)
        {
            throw new InputException(
                sheet.Whole,
                "No day has enough of its readings to give a daily flow.",
                "Check the dates and times, or give one value a day."
            );
        }

        return new FlowRecord(calendar, WithDistinctNames(columns));
    }

    private Readings WithQuantities(Readings readings) =>
        readings with
        {
            Columns = [.. readings.Columns.Select(column => column.WithQuantity(options.Kinds))],
        };

    private TimeStep CommonStep(List<Readings> all)
    {
        var steps = all.ConvertAll(readings => StepDetector.StepOf(readings, sheet));
        int different = steps.FindIndex(step => step != steps[0]);
        if (different < 0)
            return steps[0];
        throw new InputException(
            sheet.At(all[different].Times[0].Line),
            $"This series is {steps[different].Adjective()}, but the first is {steps[0].Adjective()}.",
            "Keep each step in a file of its own."
        );
    }

    private StepCalendar CalendarFrom(ObservationTime first, TimeStep step)
    {
        if (first.Day > DateOnly.MaxValue.DayNumber - 366)
            throw new InputException(sheet.At(first.Line), "The record starts after the year 9998.", "Check the date.");

        // A year dated by a month's last day ends there.
        var date = DateOnly.FromDayNumber((int)first.Day);
        var dayAfter = date.AddDays(1);
        bool datesEndOfYear = step == TimeStep.Year && dayAfter.Day == 1 && date.Year > 1;
        if (!datesEndOfYear)
            return new StepCalendar(step, date);

        notes.Note("Each year was taken to end on its date.");
        return new StepCalendar(step, dayAfter.AddYears(-1));
    }

    private void RefuseStrayYear(ObservationTime[] sorted)
    {
        for (int i = 1; i < sorted.Length; i++)
        {
            double years = (sorted[i].Day - sorted[i - 1].Day) / TimeSteps.DaysPerYear;
            if (years <= MaxYearsInGap)
                continue;

            // The stray is on the side with fewer rows.
            bool strayIsEarlier = 2 * i < sorted.Length;
            var stray = sorted[strayIsEarlier ? i - 1 : i];
            var nearest = sorted[strayIsEarlier ? i : i - 1];
            throw new InputException(
                sheet.At(stray.Line),
                $"This row is {years:N0} years from the rest of the record (line {sheet.NumberOf(nearest.Line)}).",
                "Correct its year, or start the line with # to leave it out."
            );
        }
    }

    // Columns of one name are one series unless they disagree.
    private List<RecordColumn> WithDistinctNames(List<RecordColumn> columns)
    {
        OrderedDictionary<string, RecordColumn> byName = [];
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
                byName[name] = column with { Name = name };
                notes.Warn($"Two columns are headed \"{column.Name}\". The later one is called \"{name}\".");
            }
        }

        return [.. byName.Values];
    }
}
