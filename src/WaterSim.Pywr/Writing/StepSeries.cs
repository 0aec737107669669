using System.Text;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Reading;

namespace WaterSim.Pywr.Writing;

/// <summary>The values that depend on the date alone and fit no profile. They become the study's record.</summary>
internal sealed class StepSeries(PywrSteps steps)
{
    // A reader needs a few rows to see what the step is.
    private const int MinRows = 4;

    // Each has a value for every step.
    private readonly List<double[]> columns = [];

    public int Count => columns.Count;

    /// <summary>
    /// A column's heading. Pywr's own name is not used, because a reader would take "flow_cumecs" for a unit.
    /// </summary>
    public static string Heading(int column) => $"series{column + 1}";

    /// <summary>A formula that has the given value in each step.</summary>
    public FormulaText Add(Func<int, double> valueInStep)
    {
        double[] values = [.. Enumerable.Range(0, steps.Periods.Count).Select(valueInStep)];
        if (Array.TrueForAll(values, value => value == values[0]))
            return values[0];

        int column = columns.FindIndex(values.SequenceEqual);
        if (column < 0)
        {
            column = columns.Count;
            columns.Add(values);
        }

        // A record holds amounts, which a step adds up.
        return FormulaText.Name(Heading(column)) / steps.Days;
    }

    /// <summary>A column as the record holds it.</summary>
    public IEnumerable<double> Amounts(int column) => Rows().Select(row => columns[column][row.Step] * row.Period.Days);

    public string ToCsv()
    {
        var rows = Rows().ToList();
        while (rows.Count < MinRows)
            rows.Add((RowStarting(rows[^1].Period.DayAfter), rows[^1].Step));

        var csv = new StringBuilder();
        csv.AppendJoin(',', Enumerable.Range(0, Count).Select(Heading).Prepend("date")).Append('\n');
        foreach (var (period, step) in rows)
        {
            var amounts = columns.Select(column => column[step] * period.Days);
            csv.Append($"{period.First:O},").AppendJoin(',', amounts).Append('\n');
        }

        return csv.ToString();
    }

    /// <summary>
    /// The rows of the record, each with the step that it is in. A step of several days has a row for each.
    /// </summary>
    private IEnumerable<(Period Period, int Step)> Rows()
    {
        foreach (var (step, period) in steps.Periods.Index())
        {
            var day = period.First;
            while (day <= period.Last)
            {
                var row = RowStarting(day);
                yield return (row, step);
                day = row.DayAfter;
            }
        }
    }

    private Period RowStarting(DateOnly day) =>
        steps.Step switch
        {
            TimeStep.Year => Period.YearOf(day),
            TimeStep.Month => Period.MonthOf(day),
            TimeStep.Day => new Period(day, 1),
            _ => throw new InvalidOperationException("Pywr's weeks are steps of seven days."),
        };
}
