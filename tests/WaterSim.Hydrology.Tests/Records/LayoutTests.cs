using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Tests.Records;

/// <summary>Where a table keeps its dates. Each value counts its step, so that a misplaced one shows.</summary>
public sealed class LayoutTests
{
    private const string Numbers = "1,2,3,4,5,6,7,8,9,10,11,12";
    private const string Names = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
    private const string TwoYears = $"\n1991,{Numbers}\n1992,13,14,15,16,17,18,19,20,21,22,23,24\n";

    [Theory]
    [InlineData($"Year,{Numbers}")]
    [InlineData("Year,M01,M02,M03,M04,M05,M06,M07,M08,M09,M10,M11,M12")]
    [InlineData("")]
    public void Months_with_no_names_begin_in_January_with_a_warning_until_an_option_says(string head)
    {
        FlowRecord untold = Rivers.Read(head + TwoYears);
        FlowRecord january = Rivers.Read(head + TwoYears, new() { FirstMonth = 1 });

        AssertCounts("1991-01 to 1992-12", untold);
        Assert.Contains("--first-month", Assert.Single(untold.Warnings));
        Assert.Empty(january.Warnings);
        AssertCounts("1990-10 to 1992-09", Rivers.Read(head + TwoYears, new() { FirstMonth = 10 }));
        AssertCounts(
            "1991-04 to 1993-03",
            Rivers.Read(head + TwoYears, new() { FirstMonth = 4, YearLabelsStart = true })
        );
    }

    [Theory]
    [InlineData("Rok,XI,XII,I,II,III,IV,V,VI,VII,VIII,IX,X", "1990-11 to 1992-10")]
    [InlineData("Year,10,11,12,1,2,3,4,5,6,7,8,9", "1990-10 to 1992-09")]
    [InlineData("Year,O,N,D,J,F,M,A,M,J,J,A,S", "1990-10 to 1992-09")]
    [InlineData("Year,Q_Jan,Q_Feb,Q_Mar,Q_Apr,Q_May,Q_Jun,Q_Jul,Q_Aug,Q_Sep,Q_Oct,Q_Nov,Q_Dec", "1991-01 to 1992-12")]
    public void Headings_that_show_the_first_month_need_no_option(string head, string period)
    {
        var record = Rivers.Read(head + TwoYears);

        AssertCounts(period, record);
        Assert.Empty(record.Warnings);
    }

    [Fact]
    public void Twelve_unknown_headings_are_sites_until_an_option_makes_them_months()
    {
        const string Table =
            "Year,Ekim,Kasim,Aralik,Ocak,Subat,Mart,Nisan,Mayis,Haziran,Temmuz,Agustos,Eylul" + TwoYears;

        Assert.Contains("--first-month", Assert.Single(Rivers.Read(Table).Notes));
        AssertCounts("1990-10 to 1992-09", Rivers.Read(Table, new() { FirstMonth = 10 }));
    }

    [Fact]
    public void Months_in_alphabetical_order_are_no_water_year() =>
        AssertCounts(
            "1991-01 to 1991-12",
            Rivers.Read("year,Apr,Aug,Dec,Feb,Jan,Jul,Jun,Mar,May,Nov,Oct,Sep\n1991,4,8,12,2,1,7,6,3,5,11,10,9\n")
        );

    [Theory]
    [InlineData("1991,Nov,1\n1991,Dec,2\n1991,Jan,3\n1991,Annual,6", null)]
    [InlineData("1991,1,3\n1991,12,2\n1991,11,1", null)]
    [InlineData("1991,1,1\n1991,2,2\n1991,3,3", 11)]
    public void A_water_year_may_run_down_the_page(string rows, int? firstMonth) =>
        AssertCounts("1990-11 to 1991-01", Rivers.Read($"WY,month,flow\n{rows}\n", new() { FirstMonth = firstMonth }));

    [Fact]
    public void Days_of_a_water_year_count_from_its_first_month() =>
        AssertCounts(
            "1990-10-31 to 1990-11-02",
            Rivers.Read("WY,day,flow\n1991,31,1\n1991,32,2\n1991,33,3\n", new() { FirstMonth = 10 })
        );

    [Fact]
    public void Annual_values_of_water_years_take_their_first_month_from_the_option()
    {
        const string Table = "Water year,flow\n1991,1\n1992,2\n";

        Assert.Contains("--first-month", Assert.Single(Rivers.Read(Table).Notes));
        Assert.Equal(new DateOnly(1990, 10, 1), Rivers.Read(Table, new() { FirstMonth = 10 }).Calendar.Start);
    }

    [Theory]
    [InlineData("Year,Flow,Year,Flow\n1991,1,1994,4\n1992,2,1995,5\n1993,3,,\n", "1991-1995")]
    [InlineData(
        "Year,Mean,Peak,Date of peak\n1991,1,9,1991-03-04\n1992,2,8,1992-11-20\n1993,3,7,1993-01-09\n",
        "1991-1993"
    )]
    [InlineData(
        "Year,Month,Day,Hour,Minute,Flow\n1991,1,1,6,0,0.5\n1991,1,1,6,30,1.5\n1991,1,2,6,0,1\n1991,1,2,7,0,3\n",
        "1991-01-01 to 1991-01-02"
    )]
    [InlineData("Month,Day,2001,2002\n12,30,1,\n12,31,2,\n1,1,,3\n", "2001-12-30 to 2002-01-01")]
    [InlineData($"Year,Element,{Names}\n1991,Max,9,9,9,9,9,9,9,9,9,9,9,9\n1991,Mean,{Numbers}\n", "1991-01 to 1991-12")]
    public void Other_tables_give_one_series(string text, string period) =>
        AssertCounts(period, Rivers.Read(text).OnlyFlows());

    [Fact]
    public void Tables_side_by_side_keep_their_own_dates()
    {
        var record = Rivers.Read("Year,upper,,Year,lower\n1991,1,,1992,5\n1992,2,,1993,6\n");

        Assert.Equal([1, 2, double.NaN, double.NaN, 5, 6], record.Columns.SelectMany(column => column.Values));
    }

    [Fact]
    public void A_table_that_goes_over_the_same_dates_under_a_new_title_is_another_site()
    {
        var record = Rivers.Read(
            "Upper\nyear,flow\n1991,1\n1992,2\n1993,3\nLower\nyear,flow\n1991,4\n1992,5\n1993,6\n"
        );

        Assert.Equal(
            [
                [1, 2, 3],
                [4, 5, 6],
            ],
            record.Columns.Select(column => column.Values)
        );
    }

    [Theory]
    [InlineData("yearbook")]
    [InlineData("days down")]
    [InlineData("dates down")]
    [InlineData("days across")]
    public void Daily_flows_may_fill_a_grid(string layout)
    {
        int[] years = [2001, 2002, 2003];
        int[] months = [.. Enumerable.Range(1, 12)];
        int[] days = [.. Enumerable.Range(1, 31)];
        var first = new DateOnly(2001, 1, 1);
        var dates = Enumerable.Range(0, 365).Select(first.AddDays);
        string Value(int year, int month, int day, string none = "") =>
            day > DateTime.DaysInMonth(year, month)
                ? none
                : $"{new DateOnly(year, month, day).DayNumber - first.DayNumber + 1}";
        string Row(object side, IEnumerable<string> values) => $"{side},{string.Join(',', values)}";
        string ByYear(object side, DateOnly date) => Row(side, years.Select(year => Value(year, date.Month, date.Day)));

        var lines = layout switch
        {
            "yearbook" => years.SelectMany(year =>
                days.Select(day => Row(day, months.Select(month => Value(year, month, day))))
                    .Prepend($"Station 1234, {year}\nDay,{Names}")
            ),
            "days down" => dates
                .Select(date => ByYear($"{date.Month},{date.Day}", date))
                .Prepend("Month,Day,2001,2002,2003"),
            "dates down" => dates.Select(date => ByYear($"{date:d-MMM}", date)).Prepend("Date,2001,2002,2003"),
            _ => years
                .SelectMany(year =>
                    months.Select(month => Row($"{year},{month}", days.Select(day => Value(year, month, day, "0"))))
                )
                .Prepend(Row("Year,Month", days.Select(day => $"D{day}"))),
        };

        AssertCounts("2001-01-01 to 2003-12-31", Rivers.Read(string.Join('\n', lines)));
    }

    private static void AssertCounts(string period, FlowRecord record)
    {
        Assert.Equal(period, record.Period);
        Assert.Equal(
            Enumerable.Range(1, record.Length).Select(step => (double)step),
            Assert.Single(record.Columns).Values
        );
    }
}
