using WaterSim.Core.Input;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Tests.Records;

/// <summary>Which columns are sites. The flows are synthetic.</summary>
public sealed class ColumnTests
{
    private static readonly double[] First = [.. Enumerable.Range(0, 59).Select(day => 10.5 + (day * 7 % 59))];
    private static readonly double[] Second = [.. Enumerable.Range(0, 59).Select(day => 20.25 + (day * 23 % 59))];

    [Theory]
    [InlineData("Date,Discharge (m3/s),Gauge (m),Readings,Percent complete", "{0},{1},{2},{2},{2}", "m3/s")]
    [InlineData("date,Qmin,Qmean,Qmax", "{0},{2},{1},{2}", null)]
    [InlineData("date,MinFlow,MeanFlow,FlowCount", "{0},{2},{1},{2}", null)]
    [InlineData("Date,Median,Mean,StdDev", "{0},{2},{1},{2}", null)]
    [InlineData("date,flow,flow_lower_95,7-day mean flow,cumulative flow", "{0},{1},{2},{2},{2}", null)]
    [InlineData("date,x,y,altitude,value", "{0},451200,206300,{2},{1}", null)]
    [InlineData("Date,Kingston,% complete,WL (m)", "{0},{1},{2},{2}", null)]
    [InlineData("Date,Q (mm/d),Q (l/s/km2),Q (m3/s),P (mm)", "{0},{2},{2},{1},{2}", "m3/s")]
    [InlineData("date,flow_cms,flow_cfs", "{0},{1},{3}", "m3/s")]
    [InlineData("Date,X_00060_00003,X_00065_00003", "{0},{1},{2}", null)]
    [InlineData("Date,Pegel,Elbe\n,cm,m³/s", "{0},{2},{1}", "m3/s")]
    [InlineData("Date,Level,,Discharge (ML/d),\n,Mean,Qual,Mean,Qual", "{0},{2},1,{1},1", "ML/day")]
    [InlineData("Date,Q（m3/s）,Elbe\n,-,m", "{0},{1},{2}", "m3/s")]
    [InlineData("date,value,unit", "{0},{1},m3/s\n{0},{2},m", "m3/s")]
    [InlineData("date,data", "{0},e{1}", null)]
    [InlineData("Date,Flow (x1000 cfs)", "{0},{1}", null)]
    [InlineData("Date,Flow (cfs x 1000)", "{0},{1}", null)]
    [InlineData("Storage capacity: 55 hm3\nDate,Inflow", "{0},{1}", null)]
    [InlineData("date,parameter,value,unit", "{0},Discharge,{1},m3/s\n{0},Water level,{2},m", "m3/s")]
    [InlineData(
        "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)\nID,PARAM,Date,Value",
        "04JD005,1,{0},{1}\n04JD005,2,{0},{2}",
        "m3/s"
    )]
    [InlineData("date,statistic,flow", "{0},max,{2}\n{0},mean,{1}", null)]
    public void Only_the_flow_is_a_site(string head, string row, string? unit)
    {
        var flows = Read(head, row).OnlyFlows();

        Assert.Equal(First, Assert.Single(flows.Columns).Values);
        Assert.Equal(unit, flows.Columns[0].Unit?.Name);
        Assert.Empty(flows.Warnings);
    }

    [Theory]
    [InlineData("Date,Wind River flow,Peak Creek flow", "{0},{1},{2}")]
    [InlineData("Date,Snow Creek,\"SNAKE RIVER NEAR HEISE, ID\"", "{0},{1},{2}")]
    [InlineData("Date,North,South,Total", "{0},{1},{2},{3}")]
    [InlineData("Date,Upper (cfs),Lower (m3/s)", "{0},{1},{2}")]
    [InlineData("Date,Upper,,Lower,\n,Flow,Stage,Flow,Stage", "{0},{1},{3},{2},{3}")]
    [InlineData("indroea;fecha;caudal", "9011;{0};{1}\n9012;{0};{2}")]
    [InlineData("gid,time,flow", "7,{0} 00:00,{1}\n7,{0} 12:00,{1}\n8,{0} 00:00,{2}\n8,{0} 12:00,{2}")]
    [InlineData(
        "site,date,variable,value",
        "Snow,{0},flow,{1}\nSnow,{0},stage,{3}\nRain,{0},flow,{2}\nRain,{0},stage,{3}"
    )]
    public void Both_rivers_are_sites(string head, string row) =>
        Assert.Equal([First, Second], Read(head, row).OnlyFlows().Columns.Select(column => column.Values));

    [Fact]
    public void A_column_that_is_left_out_on_a_guess_is_a_warning()
    {
        var flows = Read("date,Q,H", "{0},{1},{2}").OnlyFlows();

        Assert.Equal("Q", Assert.Single(flows.Columns).Name);
        Assert.Matches("\"H\".*--site", Assert.Single(flows.Warnings));
    }

    [Theory]
    [InlineData("date,Kingston,Anz")]
    [InlineData("")]
    public void Columns_that_are_taken_on_a_guess_are_noted(string head) =>
        Assert.Contains("--site", Assert.Single(Read(head, "{0},{1},{2}").OnlyFlows().Notes));

    [Fact]
    public void Each_series_of_a_long_table_has_the_unit_of_its_rows() =>
        Assert.Equal(
            ["m3/s", "cfs"],
            Read("site,date,flow,unit", "A,{0},{1},m3/s\nB,{0},{2},cfs").Columns.Select(column => column.Unit?.Name)
        );

    [Fact]
    public void A_series_that_changes_its_unit_is_refused() =>
        Assert.Contains(
            "is in cfs",
            Assert.Throws<InputException>(() => Read("date,flow,unit\n2000-12-31,1,m3/s", "{0},{1},cfs")).Message
        );

    [Fact]
    public void A_flag_does_not_turn_one_repeated_date_into_a_site() =>
        Assert.Contains(
            "second, different value",
            Assert.Throws<InputException>(() => Read("date,flow,state\n2001-01-01,1,old", "{0},{1},new")).Message
        );

    [Fact]
    public void A_repeated_run_of_nines_above_every_flow_is_a_warning() =>
        Assert.Contains(
            "--missing",
            Assert.Single(Rivers.Read("year,flow\n2001,10\n2002,999.9\n2003,12\n2004,999.9\n").Warnings)
        );

    // In a row, {0} is the date, {1} and {2} are unrelated series, and {3} is the first in cubic feet.
    private static FlowRecord Read(string head, string row)
    {
        List<string> lines = [head];
        for (int day = 0; day < First.Length; day++)
        {
            string date = $"{new DateOnly(2001, 1, 1).AddDays(day):O}";
            lines.Add(string.Format(row, date, First[day], Second[day], 35.3 * First[day]));
        }

        return Rivers.Read(string.Join('\n', lines));
    }
}
