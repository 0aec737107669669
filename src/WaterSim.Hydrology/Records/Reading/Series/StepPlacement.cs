using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Puts each of some readings at its step of a calendar.</summary>
/// <param name="length">How many steps the record has.</param>
internal sealed class StepPlacement(
    Readings readings,
    StepCalendar calendar,
    int length,
    Sheet sheet,
    ReadingNotes notes
)
{
    private readonly ObservationTime[] times = readings.Times;
    private readonly int[] stepOfRow = Array.ConvertAll(readings.Times, time => (int)calendar.StepOfDay(time.Day));

    // In the column that is being placed, the row that gave each step its first value.
    private readonly int[] rowOfStep = new int[length];

    /// <exception cref="InputException">A step has two different values.</exception>
    public List<RecordColumn> Columns()
    {
        bool weeksShareSteps =
            calendar.Step == TimeStep.Week && stepOfRow.Distinct().Count() < times.DistinctBy(time => time.Day).Count();
        if (weeksShareSteps)
        {
            notes.Note(
                "A year has 52 weeks here, so two of the file's weeks now and then share its last, and were combined."
            );
        }

        var stepsWithRows = stepOfRow.Min()..(stepOfRow.Max() + 1);
        List<RecordColumn> columns = [];
        foreach (var column in readings.Columns)
            columns.Add(column with { Values = ByStep(column, weeksShareSteps), Rows = stepsWithRows });
        return columns;
    }

    private double[] ByStep(RecordColumn column, bool weeksShareSteps)
    {
        double[] byRow = column.Values;
        double[] byStep = new double[length];
        Array.Fill(byStep, double.NaN);
        for (int row = 0; row < byRow.Length; row++)
        {
            double value = byRow[row];
            if (double.IsNaN(value))
                continue;

            int step = stepOfRow[row];
            double earlier = byStep[step];
            if (double.IsNaN(earlier))
            {
                byStep[step] = value;
                rowOfStep[step] = row;
            }
            else if (weeksShareSteps && times[row].Day != times[rowOfStep[step]].Day)
            {
                byStep[step] = column.IsVolumePerRow ? earlier + value : (earlier + value) / 2;
            }
            else if (value == earlier)
            {
                notes.Note("Rows that repeat an earlier date and value were read once.");
            }
            else
            {
                throw SecondValue(column, row, step);
            }
        }

        return byStep;
    }

    private InputException SecondValue(RecordColumn column, int row, int step) =>
        new(
            sheet.At(times[row].Line),
            $"\"{column.Name}\" has a second, different value for the step that starts on {calendar[step]}. "
                + $"The first is on line {sheet.NumberOf(times[rowOfStep[step]].Line)}.",
            "Remove or correct one of them. If the rows belong to different stations, add a column headed \"site\"."
        );
}
