using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Parameters;

/// <summary>The parameters that depend on the date and the scenario alone.</summary>
internal sealed class DatedParameters(ConversionContext context, Scenarios scenarios)
{
    private const int AnyCommonYear = 2001;
    private const int Months = 12;
    private const int Weeks = 52;
    private const int DaysOfCommonYear = 365;
    private const int DaysOfLeapYear = 366;

    private static readonly int IndexOfLeapDay = new AnnualDay(Month: 2, Day: 29).Index;

    private PywrSteps Steps => context.Steps;

    public FormulaText Year() => ByDate(date => date.Year);

    /// <summary>Python's ordinal of the step's first day, which counts from 1.</summary>
    public FormulaText OrdinalDay() => context.Series.Add(step => Steps.Periods[step].First.DayNumber + 1);

    public FormulaText Profile(PywrItem item, string name) => Profile(item, name, context.Document.ValuesOf(item));

    public FormulaText ProfileByScenario(PywrItem item, string name)
    {
        var (member, size) = scenarios.Of(item);
        double[] values = context.Document.ValuesOf(item);
        if (values.Length < size || values.Length % size != 0)
            throw item.WrongCount(values.Length, size);

        var profiles = values.Chunk(values.Length / size).Select(own => Profile(item, name, own));
        return FormulaText.Pick(member, [.. profiles]);
    }

    public FormulaText ConstantByScenario(PywrItem item)
    {
        var (member, size) = scenarios.Of(item);
        double[] values = context.Document.ValuesOf(item);
        if (values.Length != size)
            throw item.WrongCount(values.Length, size);
        return FormulaText.Pick(member, [.. values]);
    }

    public FormulaText ArrayByStep(PywrItem item)
    {
        double[] values = context.Document.ValuesOf(item);
        if (values.Length < Steps.Periods.Count)
            throw item.WrongCount(values.Length, Steps.Periods.Count);
        return context.Series.Add(step => values[step]);
    }

    public FormulaText DataFrame(PywrItem item, string name)
    {
        var frame = context.Document.FrameOf(item);
        var (member, size) = item["scenario"] is null ? (0, 1) : scenarios.Of(item);
        if (frame.Columns.Count != size)
        {
            string columns = Figures.Count(frame.Columns.Count, "column");
            throw new InputException(
                item.Field.Where,
                $"\"{frame.Source}\" has {columns} of values, but {size} should be used.",
                "Name one with \"column\"."
            );
        }

        var resampler = new Resampler(item, frame, Steps);
        var series = Enumerable
            .Range(0, size)
            .Select(column => context.Series.Add(step => resampler.ValueIn(step, column)));
        var formula = FormulaText.Pick(member, [.. series]);
        return formula.Number is null ? context.Draft.AddRule(name, formula, comment: frame.Source) : formula;
    }

    /// <summary>The share of an annual licence that even use would have left.</summary>
    public FormulaText UniformDrawdown(PywrItem item)
    {
        int reset = item.ResetDay().Index;
        double residualDays = item.Number("residual_days", 0);
        return ByDate(date =>
        {
            var (daysGone, daysInYear) = PlaceInLicenceYear(date, reset);
            return 1 - ((1 - (residualDays / daysInYear)) * daysGone / daysInYear);
        });
    }

    // The days are counted as Pywr counts them, which is not always the calendar's way.
    private static (int DaysGone, int DaysInYear) PlaceInLicenceYear(DateOnly date, int reset)
    {
        int today = AnnualDay.Of(date).Index;
        int startYear = today < reset ? date.Year - 1 : date.Year;
        int yearOfFebruary = reset > IndexOfLeapDay ? startYear + 1 : startYear;
        int daysInYear = DateTime.IsLeapYear(yearOfFebruary) ? DaysOfLeapYear : DaysOfCommonYear;
        if (today >= reset)
            return (today - reset, daysInYear);

        bool hasSkippedLeapDay = today > IndexOfLeapDay && !DateTime.IsLeapYear(date.Year);
        return (today - reset + (hasSkippedLeapDay ? DaysOfCommonYear : DaysOfLeapYear), daysInYear);
    }

    // Each month's value belongs to its first day, or its last. 29 February repeats the day before.
    private static double BetweenMonths(double[] values, DateOnly date, bool isOnFirstDay)
    {
        double length = DateTime.DaysInMonth(AnyCommonYear, date.Month);
        double day = Math.Min(date.Day, length);
        int month = date.Month - 1;
        if (isOnFirstDay)
            return double.Lerp(values[month], values[(month + 1) % Months], (day - 1) / length);
        return double.Lerp(values[(month + Months - 1) % Months], values[month], day / length);
    }

    private FormulaText ByDate(Func<DateOnly, double> valueOn) =>
        context.Series.Add(step => valueOn(Steps.DateOf(step)));

    private FormulaText Profile(PywrItem item, string name, double[] values)
    {
        if (item.Type.EndsWith("monthlyprofile"))
            return MonthlyProfile(item, name, values);

        if (item.Type.EndsWith("weeklyprofile"))
        {
            // Pywr accepts a 53rd week, and ignores it.
            if (values.Length is not (Weeks or Weeks + 1))
                throw item.WrongCount(values.Length, Weeks);
            return ByDayOfYear(name, date => values[Math.Min(AnnualDay.Of(date).Index / 7, Weeks - 1)]);
        }

        if (values.Length != DaysOfLeapYear)
            throw item.WrongCount(values.Length, DaysOfLeapYear);
        return ByDayOfYear(name, date => values[AnnualDay.Of(date).Index]);
    }

    private FormulaText MonthlyProfile(PywrItem item, string name, double[] values)
    {
        if (values.Length != Months)
            throw item.WrongCount(values.Length, Months);

        if (item["interp_day"]?.Choice("first", "last") is { } day)
            return ByDayOfYear(name, date => BetweenMonths(values, date, isOnFirstDay: day == "first"));

        bool isDatedInFirstMonth = !Steps.IsDatedByLastDay || Steps.Step == TimeStep.Month;
        return isDatedInFirstMonth ? context.Draft.AddProfile(name, values) : ByDate(date => values[date.Month - 1]);
    }

    // A study looks a profile up by a step's first day. Where Pywr uses the last, the values go into the record.
    private FormulaText ByDayOfYear(string name, Func<DateOnly, double> valueOn)
    {
        if (Steps.IsDatedByLastDay)
            return ByDate(valueOn);

        var days = Enumerable.Range(0, DaysOfLeapYear).Select(new DateOnly(AnnualDay.AnyLeapYear, 1, 1).AddDays);
        return context.Draft.AddProfile(name, days.Select(valueOn));
    }
}
