using WaterSim.Core.Input;

namespace WaterSim.Pywr.Reading;

/// <summary>Brings dated rows to a model's steps as Pywr does: averaged over each step, or repeated in each.</summary>
internal sealed class Resampler
{
    private const int MinDaysInMonth = 28;
    private const int MaxDaysInMonth = 31;

    private readonly PywrItem item;
    private readonly DataFrame frame;
    private readonly PywrSteps steps;

    // For each row.
    private readonly List<Period> periods;
    private readonly int[] firstDays;

    /// <param name="item">The parameter that reads the rows, for messages.</param>
    public Resampler(PywrItem item, DataFrame frame, PywrSteps steps)
    {
        this.item = item;
        this.frame = frame;
        this.steps = steps;
        periods = InferPeriods();
        firstDays = [.. periods.Select(period => period.First.DayNumber)];
        if (!CanResample())
        {
            throw item.Refusal(
                $"the rows of \"{frame.Source}\" neither are days nor match the model's steps",
                "Give the data by day, or by the model's own steps."
            );
        }
    }

    /// <summary>A column's mean over those of a step's days that the rows cover.</summary>
    public double ValueIn(int step, int column)
    {
        var (first, length) = steps.Periods[step];
        var coveredDays = Enumerable.Range(first.DayNumber, length).Where(IsCovered);
        double[] values = [.. coveredDays.Select(day => frame.Value(frame.Rows[RowOf(day)], column))];
        if (values.Length == 0)
        {
            throw new InputException(
                item.Field.Where,
                $"\"{frame.Source}\" runs from {periods[0].First:O} to {periods[^1].Last:O}, "
                    + $"and so has nothing for {first:O}.",
                "Shorten the model's time, or extend the data."
            );
        }

        // A value that is only repeated keeps its digits.
        return values.Distinct().Count() == 1 ? values[0] : values.Average();
    }

    private static List<Period> PeriodsAtFirstSpacing(List<DateOnly> dates)
    {
        int gap = dates.Count > 1 ? dates[1].DayNumber - dates[0].DayNumber : 1;
        return gap switch
        {
            // pandas takes a date every seven days for the end of a week, not the start.
            Period.DaysInWeek => dates.ConvertAll(Period.WeekEnding),
            >= 1 and < MinDaysInMonth => dates.ConvertAll(date => new Period(date, gap)),
            >= MinDaysInMonth and <= MaxDaysInMonth when AreAtEnds(Period.MonthOf) => dates.ConvertAll(Period.MonthOf),
            365 or 366 when AreAtEnds(Period.YearOf) => dates.ConvertAll(Period.YearOf),
            _ => [],
        };

        bool AreAtEnds(Func<DateOnly, Period> periodOf) =>
            dates.TrueForAll(date => date == periodOf(date).First || date == periodOf(date).Last);
    }

    private bool IsCovered(int day) => day >= firstDays[0] && day <= periods[^1].Last.DayNumber;

    private int RowOf(int day)
    {
        int found = Array.BinarySearch(firstDays, day);
        int nextRow = ~found;
        return found >= 0 ? found : nextRow - 1;
    }

    /// <summary>The period of each row, as pandas infers it.</summary>
    private List<Period> InferPeriods()
    {
        List<DateOnly> dates = [.. frame.Rows.Select(frame.Date)];
        var inferred = PeriodsAtFirstSpacing(dates);
        if (inferred.Count == 0)
        {
            throw item.Refusal(
                $"the dates of \"{frame.Source}\" do not rise by days, weeks, calendar months or calendar years",
                "Sort them, and give one row for each period."
            );
        }

        for (int i = 1; i < inferred.Count; i++)
        {
            if (inferred[i].First != inferred[i - 1].DayAfter)
            {
                throw new InputException(
                    frame.Rows[i].Where,
                    $"{dates[i]:O} does not follow {dates[i - 1]:O} at the spacing of the first rows.",
                    "Add the missing rows, or remove the extra ones."
                );
            }
        }

        return inferred;
    }

    private bool CanResample()
    {
        bool areRowsDays = periods[0].Days == 1;
        bool areRowsSteps = steps.Periods.ToHashSet().Overlaps(periods);
        if (areRowsDays || areRowsSteps)
            return true;
        if (steps.IsDatedByLastDay)
            return false;

        bool areRowsCalendarPeriods = periods[0].Days is Period.DaysInWeek or >= MinDaysInMonth;
        return areRowsCalendarPeriods || steps.Periods[0].Days == 1;
    }
}
