using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Conversion;

// The parameters that depend on the date and the scenario alone.
internal sealed partial class PywrConverter
{
    private const int LeapYear = 2000,
        CommonYear = 2001,
        Weeks = 52,
        DaysOfLeapYear = 366;

    /// <summary>Pywr numbers the days of every year as those of a leap year, from 0.</summary>
    private static int DayIndex(DateOnly date) => new DateOnly(LeapYear, date.Month, date.Day).DayOfYear - 1;

    private FormulaText Profile(PywrItem item, string name, string type, double[] values)
    {
        int needed = type switch
        {
            "monthlyprofile" => 12,
            "weeklyprofile" => Weeks,
            _ => DaysOfLeapYear,
        };
        if (values.Length != needed && (needed, values.Length) != (Weeks, Weeks + 1))
            throw WrongCount(item, values.Length, needed);

        string? anchor = needed == 12 ? item["interp_day"]?.Choice("first", "last") : null;
        Func<DateOnly, double> on = needed switch
        {
            12 => date => anchor is null ? values[date.Month - 1] : BetweenMonths(values, date, anchor == "first"),
            Weeks => date => values[Math.Min(DayIndex(date) / 7, Weeks - 1)],
            _ => date => values[DayIndex(date)],
        };

        // A study looks a profile up by a step's first day. Where Pywr uses the last, the values go into the record.
        if (needed == 12 && anchor is null && (!steps.IsCalendar || steps.Step == TimeStep.Month))
            return draft.AddProfile(name, values);
        return steps.IsCalendar
            ? series.Add(step => on(steps.DateOf(step)))
            : draft.AddProfile(
                name,
                Enumerable.Range(0, DaysOfLeapYear).Select(day => on(new DateOnly(LeapYear, 1, 1).AddDays(day)))
            );
    }

    // Each month's value belongs to its first day, or its last. 29 February repeats the day before.
    private static double BetweenMonths(double[] values, DateOnly date, bool isFirst)
    {
        int length = DateTime.DaysInMonth(CommonYear, date.Month),
            day = Math.Min(date.Day, length),
            from = date.Month + (isFirst ? 11 : 10);
        return double.Lerp(values[from % 12], values[(from + 1) % 12], (day - (isFirst ? 1.0 : 0)) / length);
    }

    private FormulaText ByStep(PywrItem item) =>
        Values(item) is var values && values.Length >= steps.Periods.Count
            ? series.Add(step => values[step])
            : throw WrongCount(item, values.Length, steps.Periods.Count);

    /// <summary>
    /// The share of an annual licence that even use would have left, with the days counted as Pywr counts them.
    /// </summary>
    private FormulaText Drawdown(PywrItem item)
    {
        const int LeapDay = 59;
        int month = (int)(item["reset_month"]?.Integer(1, 12) ?? 1);
        int reset = DayIndex(
            new DateOnly(
                LeapYear,
                month,
                (int)(item["reset_day"]?.Integer(1, DateTime.DaysInMonth(LeapYear, month)) ?? 1)
            )
        );
        double spare = item.Number("residual_days", 0);
        return series.Add(step =>
        {
            var date = steps.DateOf(step);
            int today = DayIndex(date),
                gone = today - reset;
            double length = DateTime.IsLeapYear(date.Year - (gone < 0 ? 1 : 0) + (reset > LeapDay ? 1 : 0)) ? 366 : 365;
            if (gone < 0)
                gone += today > LeapDay && !DateTime.IsLeapYear(date.Year) ? 365 : 366;
            return 1 - ((1 - (spare / length)) * gone / length);
        });
    }

    private FormulaText DataFrame(PywrItem item, string name)
    {
        var frame = document.FrameOf(item);
        var (position, size) = item["scenario"] is null ? (0, 1) : ScenarioOf(item);
        if (frame.Columns.Count != size)
        {
            throw new InputException(
                item.Field.Where,
                $"\"{frame.Source}\" has {Figures.Count(frame.Columns.Count, "column")} of values, but {size} should be used.",
                "Name one with \"column\"."
            );
        }

        var formula = FormulaText.Pick(
            position,
            [.. frame.Columns.Select((_, column) => series.Add(item, frame, column))]
        );
        return formula.Number is null ? draft.AddRule(name, formula, frame.Source) : formula;
    }

    /// <summary>Divides an item's values evenly among the members of its scenario.</summary>
    private FormulaText ByScenario(PywrItem item, Func<double[], FormulaText> convert)
    {
        var (position, size) = ScenarioOf(item);
        double[] values = Values(item);
        return
            values.Length >= size
            && values.Length % size == 0
            && (values.Length == size || !item.Type.StartsWith("constant"))
            ? FormulaText.Pick(position, [.. values.Chunk(values.Length / size).Select(convert)])
            : throw WrongCount(item, values.Length, size);
    }

    private (FormulaText Position, int Size) ScenarioOf(PywrItem item)
    {
        string name = item.Need("scenario").Text() ?? "";
        return scenarios.TryGetValue(name, out var scenario)
            ? scenario
            : throw new InputException(
                item.Need("scenario").Where,
                $"There is no scenario \"{name}\".",
                Spelling.Advise(name, scenarios.Keys, "scenarios")
            );
    }
}
