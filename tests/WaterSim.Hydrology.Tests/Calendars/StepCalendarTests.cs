using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Tests.Calendars;

public sealed class StepCalendarTests
{
    [Theory]
    [InlineData("year", 10)]
    [InlineData("year", 1)]
    [InlineData("month", 3)]
    [InlineData("week", 7)]
    [InlineData("day", 2)]
    public void Steps_tile_the_days_as_DateOnly_counts_them(string step, int month)
    {
        var calendar = new StepCalendar(Enum.Parse<TimeStep>(step, ignoreCase: true), new DateOnly(1596, month, 29));
        var day = calendar.Start;
        for (long t = 0; day.Year < 2410; t++)
        {
            var date = calendar[t];
            Assert.Equal(
                (day.Year, day.Month, day.Day, day.DayOfYear),
                (date.Year, date.Month, date.Day, date.DayOfYear)
            );
            Assert.Equal(t, calendar.StepOf(day.AddDays(date.Days - 1)));
            long years = calendar.YearsBefore(t);
            Assert.InRange(t, calendar.StepsIn(years), calendar.StepsIn(years + 1) - 1);
            day = day.AddDays(date.Days);
        }
    }

    [Fact]
    public void The_last_week_takes_the_spare_days()
    {
        var calendar = new StepCalendar(TimeStep.Week, new DateOnly(2000, 1, 1));
        Assert.Equal([7, 9, 7, 8], new[] { 50, 51, 52, 103 }.Select(t => calendar[t].Days));
    }

    [Fact]
    public void Dates_go_on_for_millions_of_years()
    {
        var calendar = new StepCalendar(TimeStep.Day, new DateOnly(2000, 1, 1));
        Assert.Equal(146_097L * 10_000, calendar.StepsIn(4_000_000));
        Assert.Equal("4002000-02-29", calendar[calendar.StepsIn(4_000_000) + 59].ToString());
    }
}
