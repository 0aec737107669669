using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Puts each of some readings at its step of a calendar.</summary>
/// <param name="length">How many steps the record has.</param>
internal sealed class StepPlacement(Readings readings, StepCalendar calendar, int length, ReadingNotes notes)
{
    private readonly RowTimes times = readings.Times;

    // Null unless the rows are days of a climate model's calendar, which are placed on that first.
    private readonly ModelDays? modelDays =
        calendar.Step == TimeStep.Day && !readings.Times.Calendar.IsStandard ? new ModelDays(readings) : null;

    /// <exception cref="InputException">A step has two different values.</exception>
    public void AddColumnsTo(List<RecordColumn> columns)
    {
        if (modelDays is not null)
            notes.Note(modelDays.Remark);

        var (earliest, latest) = readings.Ends();
        var stepsWithRows = RealStepOf(earliest)..(RealStepOf(latest) + 1);
        foreach (var column in readings.Columns)
        {
            var placed = column with { Values = new double[length], Rows = stepsWithRows };
            columns.Add(modelDays is null ? Placed(column, placed) : Stretched(column, placed, modelDays));
        }
    }

    private int RealStepOf(int row) => (int)calendar.StepOfDay(times.DayOf(row));

    private int StepOf(int row) => modelDays?.IndexOf(times.Dates[row]) ?? RealStepOf(row);

    private RecordColumn Placed(RecordColumn column, RecordColumn placed)
    {
        Place(column, placed.Values);
        return placed;
    }

    private RecordColumn Stretched(RecordColumn column, RecordColumn placed, ModelDays days)
    {
        using var byModelDay = new Scratch<double>(days.Count);
        Place(column, byModelDay.Span);
        days.Stretch(byModelDay.Span, placed, calendar);

        var summary = SiteSummary.Of(column, byModelDay.Span, days.DateOf);
        return placed with { AsWritten = new WrittenSummary(summary, placed.Values) };
    }

    private void Place(RecordColumn column, Span<double> byStep)
    {
        using var scratch = new Scratch<int>(byStep.Length);
        var firstRowOfStep = scratch.Span;
        byStep.Fill(double.NaN);
        foreach (int row in readings.Rows)
        {
            double value = column.Values[row];
            if (double.IsNaN(value))
                continue;

            int step = StepOf(row);
            double earlier = byStep[step];
            if (double.IsNaN(earlier))
            {
                byStep[step] = value;
                firstRowOfStep[step] = row;
            }
            else if (calendar.Step == TimeStep.Week && times.DayOf(row) != times.DayOf(firstRowOfStep[step]))
            {
                byStep[step] = column.IsVolumePerRow ? earlier + value : (earlier + value) / 2;
                notes.Note(
                    "A year has 52 weeks here, "
                        + "so two of the file's weeks now and then share its last, and were combined."
                );
            }
            else if (value == earlier)
            {
                notes.Note("Rows that repeat an earlier date and value were read once.");
            }
            else
            {
                throw SecondValue(column, row, firstRowOfStep[step]);
            }
        }
    }

    private InputException SecondValue(RecordColumn column, int row, int firstRow)
    {
        string date = modelDays?.DateOf(StepOf(row)) ?? $"{calendar[StepOf(row)]}";
        return new InputException(
            times.Where(row),
            $"\"{column.Name}\" has a second, different value for the step that starts on {date}. "
                + $"The first is on line {times.Where(firstRow).Line}.",
            "Remove or correct one of them. If the rows belong to different stations, add a column headed \"site\"."
        );
    }
}
