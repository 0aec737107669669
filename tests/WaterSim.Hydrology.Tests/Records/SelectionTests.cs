using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Tests.Records;

public sealed class SelectionTests
{
    private static readonly FlowRecord OneCumec = new(
        new StepCalendar(TimeStep.Day, new(2000, 1, 1)),
        [new RecordColumn("flow", [.. Enumerable.Repeat(1.0, 731)]) { Unit = FlowUnit.Parse("m3/s") }]
    );

    [Theory]
    [InlineData("Month", 1, 1, 2.5056)]
    [InlineData("Month", 1, 13, 2.4192)]
    [InlineData("Year", 1, 0, 31.6224)]
    [InlineData("Year", 1, 1, 31.536)]
    [InlineData("Year", 10, 0, 31.536)]
    [InlineData("Week", 1, 51, 0.7776)]
    public void A_rate_becomes_a_volume_by_the_true_length_of_its_step(
        string step,
        int yearStart,
        int position,
        double volume
    )
    {
        var longer = new RecordSelection { Step = Enum.Parse<TimeStep>(step), YearStart = yearStart }.Apply(
            OneCumec,
            Rivers.Nowhere
        );

        Assert.Equal(yearStart, longer.Calendar.Start.Month);
        Assert.Equal(
            volume,
            longer.ConvertedTo(FlowUnit.Parse("hm3")!, Rivers.Nowhere).Columns[0].Values[position],
            1e-12
        );
    }

    [Fact]
    public void The_daily_Saugeen_gives_its_published_monthly_means()
    {
        double[] months = Rivers.Shared("saugeen_daily.csv").Aggregate(TimeStep.Month).Columns[0].Values;

        // The two sources are known to agree to 0.6%.
        Assert.All(Rivers.Shared("saugeen.csv").Columns[0].Values.Zip(months), pair =>
            Assert.Equal(1, pair.Second / pair.First, 0.006)
        );
    }

    [Theory]
    [InlineData(null, double.NaN)]
    [InlineData("Linear", 3)]
    [InlineData("SeasonalMean", 4)]
    [InlineData("Zero", 0)]
    public void A_gap_is_filled_only_on_request(string? method, double filled)
    {
        var selection = new RecordSelection { Fill = method is null ? null : Enum.Parse<FillMethod>(method) };

        var record = selection.Apply(Rivers.Read("year,flow\n2001,2\n2003,4\n2004,6\n"), Rivers.Nowhere);

        Assert.Equal([2, filled, 4, 6], record.Columns[0].Values);
    }

    [Fact]
    public void Joined_records_share_a_calendar_and_keep_distinct_names()
    {
        var joined = RecordJoiner.Join(
            [new("upper", Rivers.Read("year,flow\n2001,5\n2002,6\n")), new("lower", OneCumec)],
            rename: false,
            Rivers.Nowhere
        );

        Assert.Equal("2000-2002", joined.Period);
        Assert.Equal(["upper", "lower"], joined.Columns.Select(column => column.Name));
        Assert.Equal([double.NaN, 5, 6, 1, 1, double.NaN], joined.Columns.SelectMany(column => column.Values));
    }
}
