using System.Text;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Reading;

namespace WaterSim.Pywr.Writing;

/// <summary>The values that depend on the date alone and fit no profile. They become the study's record.</summary>
internal sealed class StepSeries(PywrSteps steps)
{
    // A reader needs a few rows to see what the step is.
    private const int MinRows = 4;

    private readonly List<double[]> columns = [];

    public int Count => columns.Count;

    /// <summary>The rows of the record: days, months or years.</summary>
    private IEnumerable<(Period Row, int Step)> Rows =>
        steps
            .Periods.Index()
            .SelectMany(step =>
                steps.Step == TimeStep.Day
                    ? Enumerable
                        .Range(0, step.Item.Days)
                        .Select(day => (new Period(step.Item.First.AddDays(day), 1), step.Index))
                    : [(step.Item, step.Index)]
            );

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
        if (!columns.Exists(values.SequenceEqual))
            columns.Add(values);

        // A record holds amounts, which a step adds up.
        return FormulaText.Name(Heading(columns.FindIndex(values.SequenceEqual))) / steps.Days;
    }

    /// <summary>A column of dated rows, averaged over each step or repeated in each, as Pywr does.</summary>
    public FormulaText Add(PywrItem item, DataFrame frame, int column)
    {
        var periods = PeriodsOf(item, frame);
        var starts = steps.Periods.Select(step => step.First).ToHashSet();
        bool isCalendar = periods[0].Days is 7 or >= 28,
            fits = periods.Exists(period => starts.Contains(period.First) && steps.Periods.Contains(period));
        if (!(periods[0].Days == 1 || fits || (!steps.IsCalendar && (isCalendar || steps.Periods[0].Days == 1))))
            throw item.Refusal(
                $"the rows of \"{frame.Source}\" neither are days nor match the model's steps",
                "Give the data by day, or by the model's own steps."
            );

        int[] firstDays = [.. periods.Select(period => period.First.DayNumber)];
        return Add(step =>
        {
            var (first, length) = steps.Periods[step];
            double[] known =
            [
                .. Enumerable
                    .Range(first.DayNumber, length)
                    .Where(day => day >= firstDays[0] && day <= periods[^1].Last.DayNumber)
                    .Select(day => Array.BinarySearch(firstDays, day))
                    .Select(found => frame.Value(frame.Rows[found >= 0 ? found : ~found - 1], column)),
            ];
            return known.Length > 0
                ? known.Distinct().Count() == 1
                    ? known[0]
                    : known.Average()
                : throw new InputException(
                    item.Field.Where,
                    $"\"{frame.Source}\" runs from {periods[0].First:O} to {periods[^1].Last:O}, and so has nothing for {first:O}.",
                    "Shorten the model's time, or extend the data."
                );
        });
    }

    /// <summary>A column as the record holds it.</summary>
    public IEnumerable<double> Amounts(int column) => Rows.Select(row => columns[column][row.Step] * row.Row.Days);

    public string ToCsv()
    {
        var csv = new StringBuilder()
            .AppendJoin(',', Enumerable.Range(0, Count).Select(Heading).Prepend("date"))
            .Append('\n');
        var rows = Rows.ToList();
        while (rows.Count < MinRows)
        {
            var next = rows[^1].Row.Last.AddDays(1);
            rows.Add(
                (
                    steps.Step switch
                    {
                        TimeStep.Year => Period.Year(next),
                        TimeStep.Month => Period.Month(next),
                        _ => new Period(next, 1),
                    },
                    rows[^1].Step
                )
            );
        }

        foreach (var (row, step) in rows)
            csv.Append($"{row.First:O},")
                .AppendJoin(',', columns.Select(column => column[step] * row.Days))
                .Append('\n');
        return csv.ToString();
    }

    // The periods that pandas infers. It takes a date every seven days for the end of a week, not the start.
    private static List<Period> PeriodsOf(PywrItem item, DataFrame frame)
    {
        List<DateOnly> dates = [.. frame.Rows.Select(frame.Date)];
        int gap = dates.Count > 1 ? dates[1].DayNumber - dates[0].DayNumber : 1;
        bool IsAtEdge(Func<DateOnly, Period> of) =>
            dates.TrueForAll(date => date == of(date).First || date == of(date).Last);
        List<Period> periods = gap switch
        {
            7 => dates.ConvertAll(date => new Period(date.AddDays(-6), 7)),
            >= 28 and <= 31 when IsAtEdge(Period.Month) => dates.ConvertAll(Period.Month),
            365 or 366 when IsAtEdge(Period.Year) => dates.ConvertAll(Period.Year),
            >= 1 and < 28 => dates.ConvertAll(date => new Period(date, gap)),
            _ => [],
        };
        if (periods.Count == 0)
            throw item.Refusal(
                $"the dates of \"{frame.Source}\" do not rise by days, weeks, calendar months or calendar years",
                "Sort them, and give one row for each period."
            );
        for (int i = 1; i < periods.Count; i++)
        {
            if (periods[i].First != periods[i - 1].Last.AddDays(1))
            {
                throw new InputException(
                    frame.Rows[i].Where,
                    $"{dates[i]:O} does not follow {dates[i - 1]:O} at the spacing of the first rows.",
                    "Add the missing rows, or remove the extra ones."
                );
            }
        }

        return periods;
    }
}
