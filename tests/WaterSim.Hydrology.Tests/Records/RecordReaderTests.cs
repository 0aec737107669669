using System.IO.Compression;
using System.Text;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Hydrology.Tests.Records;

public sealed class RecordReaderTests
{
    private const string Clean = "date,Río\n1990-11-01,1.5\n1990-12-01,1200.25\n1991-01-01,3\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("Datum;Q\r01.11.1990;1,5\r01.12.1990;1.200,25\r01.01.1991;3\r")]
    [InlineData("Month\tFlow\nNov 1990\t1.5\nDEC 1990\t\"1,200.25\"\njan 1991\t3\nMean\t401.6\n")]
    [InlineData("year,month,flow\n1991,1,3\n1990,12,1200.25\n1990,11,1.5\n")]
    [InlineData("date,flow\n1990-11-30,１．５\n1990-12-31,1.20025e3\n1991-01-31,3 e\n")]
    [InlineData("time,flow\n1990.8333,1.5\n1990.9167,1200.25\n1991,3\n")]
    [InlineData("date,flow\n33178,1.5\n33208,1200.25\n33239,3\n")]
    [InlineData("site,1990-11,1990-12,1991-01\nupper,1.5,1200.25,3\n")]
    public void Spellings_of_one_record_read_alike(string text) => AssertClean(Rivers.Read(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public void Encodings_and_gzip_are_recognised(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write([.. encoding.GetPreamble(), .. encoding.GetBytes(Clean)]);

        var record = RecordReader.Read("flows.csv.gz", packed.ToArray(), new());

        AssertClean(record);
        Assert.Equal("Río", record.Columns[0].Name);
    }

    [Fact]
    public void Codes_and_words_are_missing_but_a_negative_inflow_is_a_value()
    {
        var record = Rivers.Read("year,flow\n2001,10\n2002,-999999\n2003,Ice\n2004,20\n2005,-3\n");

        Assert.Equal([10, double.NaN, double.NaN, 20, -3], record.Columns[0].Values);
        Assert.Contains("-999999, Ice", Assert.Single(record.Notes));
    }

    [Fact]
    public void The_usual_codes_can_be_kept_as_values() =>
        Assert.Equal(
            [1, 9999, -99],
            Rivers.Read("year,limit\n2001,1\n2002,9999\n2003,-99\n", new() { KeepsCodes = true }).Columns[0].Values
        );

    [Fact]
    public void A_water_year_across_the_page_is_named_after_its_end_unless_told()
    {
        const string Table =
            "WY,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Total\n1991,1,2,3,4,5,6,7,8,9,10,11,12,78\n";

        Assert.Equal("1990-10 to 1991-09", Rivers.Read(Table).Period);
        Assert.Equal("1991-10 to 1992-09", Rivers.Read(Table, new() { YearLabelsStart = true }).Period);
        Assert.Equal(
            Enumerable.Range(1, 12).Select(month => (double)month),
            Rivers.Read(Table).Columns.Single().Values
        );
    }

    [Fact]
    public void Undated_values_take_their_dates_from_an_option() =>
        AssertClean(
            Rivers.Read(
                "flow\n1.5\n1200.25\n3\n",
                new() { Undated = new StepCalendar(TimeStep.Month, new(1990, 11, 1)) }
            )
        );

    [Theory]
    [InlineData("date,flow\n01/02/2001,1\n01/03/2001,2\n01/04/2001,3\n", "flows.csv:2", "--date-order")]
    [InlineData("date,flow\n13/02/01,1\n14/02/01,2\n", "flows.csv:2", "--first-year")]
    [InlineData("year;flow\n2001;1,234\n2002;2,345\n", "flows.csv:2", "--decimal")]
    [InlineData("date,flow\n2001-02-28,1\n2001-02-29,2\n", "flows.csv:3", "not a date that exists")]
    [InlineData("year,flow\n2001,1\n2002,2\n2002,5\n2003,1\n", "flows.csv:4", "line 3")]
    [InlineData("year,flow\n2001,1\n2002,2,5\n2003,1\n", "flows.csv:3", "comma")]
    [InlineData("year,flow\n2001,1\n2002,1x2\n2003,1\n", "flows.csv:3", "--missing")]
    [InlineData("year,flow\n2001,1\n202,2\n2003,1\n", "flows.csv:3", "Correct its year")]
    [InlineData("flow\n1\n2\n", "flows.csv", "--first-date")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_line_and_cure(string text, string where, string cure)
    {
        string message = Assert.Throws<InputException>(() => Rivers.Read(text)).Message;

        Assert.StartsWith(where, message);
        Assert.Contains(cure, message);
    }

    [Fact]
    public void A_span_of_dates_past_the_limit_is_refused_before_it_is_laid_out()
    {
        const string Text = "date,flow\n2001-01-01,1\n2001-01-02,1\n2001-01-03,1\n900000-01-01,1\n";

        Assert.Contains("limit", Assert.Throws<InputException>(() => Rivers.Read(Text)).Message);
    }

    [Fact]
    public void Damaged_files_are_read_or_refused_and_never_crash()
    {
        string[] samples =
        [
            Clean,
            "# unit: cfs\nsite_no\tdatetime\tq\tq_cd\n15s\t20d\t14n\t10s\n01\t2001-01-01\t5\tA\n01\t2001-01-02\tIce\tP\n02\t2001-01-01\t7\tA\n02\t2001-01-02\t8\tA\n",
            "Acre-feet\nYEAR OCT NOV DEC JAN FEB MAR APR MAY JUN JUL AUG SEP\n1966  1.  2.  3.  4.  5.  6.  7.  8.  9. 10. 11. 12.\n1967  1.  2.  3.      5.  6.  7.  8.  9. 10. 11. 12.\n",
            "Jahr;Monat;Tag;Q [m³/s]\n2001;1;30;1,5\n2001;1;31;-999\n2001;2;1;2,25\n",
            "Date,Flow\n12/30/2001 06:00,1\n12/30/2001 18:00,2\n12/31/2001 06:00,3\n12/31/2001 18:00,4\n",
            "Month,2001,2002,2003\nJan,1,2,3\nFeb,1,2,3\nMar,1,2,3\nApr,1,2,3\nMay,1,2,3\nJun,1,2,3\n",
            "year,week,a,b\n2001,51,1,2\n2001,52,1,3\n2002,1,4,2\n",
            "Date,A,,Date,B\nDate,Q,,Date,Q\n2001-01-01,1,,2001-01-02,3\n2001-01-02,2,,2001-01-03,4\n",
            "Flows of 2001\nDay,Jan,Feb,Mar,Apr,May,Jun\n1,1,2,3,4,5,6\n2,1,2,3,4,5,6\n",
            "Month,Day,2001,2002,2003\n1,1,5,6,7\n1,2,5,6,7\n",
            "1991 1 2 3 4 5 6 7 8 9 10 11 12 78\n1992 1 2 3 4 5 6 7 8 9 10 11 12 78\n",
            "WY,day,what,value\n1991,1,Q,5\n1991,1,H,1\n1991,2,Q,6\n1991,2,H,2\n",
        ];
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            byte[] bytes = Damaged(samples[trial % samples.Length], random);
            var options = new ReadOptions { FirstMonth = trial % 5 == 0 ? 10 : null };

            var failure = Record.Exception(() => Summarise(bytes, options));

            Assert.True(failure is null or InputException, $"{Encoding.UTF8.GetString(bytes)}\n{failure}");
            read += failure is null ? 1 : 0;
        }

        Assert.InRange(read, 1000, 19_000);
    }

    private static RecordSummary Summarise(byte[] bytes, ReadOptions options)
    {
        var record = RecordReader.Read("damaged", bytes, options);
        return RecordSummary.Of(RecordEnsemble.Of(record), record);
    }

    // A few times, cuts bytes out, or puts in a random byte, a mark that means something in a table, or a copied run.
    private static byte[] Damaged(string text, Random random)
    {
        const string Marks = ",;\t \"\n\r-.:/#09eE|";
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
        int changes = random.Next(1, 6);
        for (int change = 0; change < changes && bytes.Count > 0; change++)
        {
            int at = random.Next(bytes.Count);
            int length = random.Next(1, Math.Min(12, bytes.Count - at) + 1);
            int kind = random.Next(4);
            byte[] added = kind switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [(byte)Marks[random.Next(Marks.Length)]],
                _ => [.. bytes.GetRange(at, length)],
            };
            bytes.RemoveRange(at, kind == 0 ? length : random.Next(2));
            bytes.InsertRange(random.Next(2) == 0 ? at : random.Next(bytes.Count + 1), added);
        }

        return [.. bytes];
    }

    private static void AssertClean(FlowRecord record)
    {
        Assert.Equal("1990-11 to 1991-01", record.Period);
        Assert.Equal([1.5, 1200.25, 3], Assert.Single(record.Columns).Values);
    }
}
