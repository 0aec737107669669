using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Tests.Records;

public sealed class AgencyFileTests
{
    [Fact]
    public void Published_files_read_as_their_table_of_expected_values_says()
    {
        string[] unitNotStated = ["grdc_6123500", "wsc_", "vazoes_", "camels_"];
        var files = File.ReadLines(Repository.Shared("wild/expected.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .GroupBy(row => row[0])
            .ToList();
        Assert.NotEmpty(files);
        foreach (var rows in files)
        {
            var record = Rivers.Load(Repository.Shared($"wild/{rows.Key}"));
            var sites = record.OnlyFlows().Columns.Select(column => SiteSummary.Of(column, record.Calendar)).ToList();
            Assert.Equal(rows.Count(), sites.Count);
            foreach (var (row, site) in rows.Zip(sites))
            {
                string?[] expected =
                [
                    .. row[1..4],
                    row[4] == "-" ? "flow" : row[4],
                    unitNotStated.Any(rows.Key.StartsWith) ? null : row[5],
                    row[6],
                    row[7],
                ];
                string?[] found =
                [
                    record.Step.Name(),
                    site.Start,
                    site.End,
                    site.Name,
                    site.Unit,
                    $"{site.Count}",
                    $"{site.Missing}",
                ];
                Assert.Equal(expected, found);
                Assert.Equal(1, site.Mean / double.Parse(row[8]), 1e-7);
            }
        }
    }

    // In a row, {0} is the date, {1} the flow, {2} the flow with a decimal comma and {3} the row's number.
    [Theory]
    [InlineData(
        "STATION_ID,SENSOR_NUMBER,DATE TIME,VALUE,DATA_FLAG,UNITS",
        "SHA,76,{0:yyyyMMdd} 0000,{1}, ,CFS",
        "cfs"
    )]
    [InlineData(
        "measure,dateTime,date,value,completeness,quality",
        "m-86400,{0:yyyy-MM-dd}T09:00:00,{0:yyyy-MM-dd},{1},Complete,Good",
        null
    )]
    [InlineData("code_station;date_obs;resultat_obs;code_statut;longitude", "K447;{0:yyyy-MM-dd};{1};16;1.33", null)]
    [InlineData(
        "\"Date (TU)\",\"Valeur (en m³/s)\",\"Statut\",\"Continuité\"",
        "\"{0:yyyy-MM-dd}T00:00:00.000Z\",{1},16,0",
        "m3/s"
    )]
    [InlineData(
        "# Stasjon 2.32.0\nTidspunkt;Vannføring (m³/s);Korrigert;Kontrollert",
        "{0:yyyy-MM-dd} 11:00:00Z;{2};0;3",
        "m3/s"
    )]
    [InlineData("Stationsnummer;Parametereinheit;Zeitstempel;Wert", "2135;m3/s;{0:dd.MM.yyyy};{2}", "m3/s")]
    [InlineData(
        "#Unit,cumec\n#Timestamp,Value,Quality Code,Interpolation Type",
        "{0:yyyy-MM-dd}T00:00:00.000+10:00,{1},10,603",
        "m3/s"
    )]
    [InlineData("x,y,STATION_NUMBER,DATE,LEVEL,DISCHARGE", "-121.4,49.3,08MF005,{0:yyyy/MM/dd},{3}.2,{1}", null)]
    [InlineData(
        "\"\",\"site_no\",\"Date\",\"X_00060\",\"X_00060_cd\"",
        "\"{3}\",\"09506000\",{0:yyyy-MM-dd},{1},\"A\"",
        null
    )]
    [InlineData("YYYY;MM;DD;qobs;ckhs", "{0:yyyy;M;d};{1};1", null)]
    [InlineData("indroea;fecha;altura;caudal", "9011;{0:dd/MM/yyyy};{3}.1;{1}", null)]
    [InlineData(
        "\"Date\",\"Discharge (ML/d)\",\"\"\n\"\",\"Mean\",\"Qual\"",
        "00:00:00 {0:dd/MM/yyyy},{1},130",
        "ML/day"
    )]
    [InlineData("B,,GAGE\nUnits,,CFS\nType,,PER-AVER", "{3},{0:ddMMMyyyy},{1}", "cfs")]
    [InlineData("BEGIN DATA\nDATE      ,  HEII QD", "{0:MM/dd/yyyy}, {1,10:F2}", null)]
    [InlineData("日付,流量(m3/s)", "{0:yyyy年M月d日},{1}", "m3/s")]
    [InlineData("year month day streamflow_m3s qual_flag", "{0:yyyy M d} {1} 1", "m3/s")]
    [InlineData("sep=;\nMy river\n\n;;\nDATE;FLOW\n;hm3", " {0:d MMMM yyyy} ; {2} ;;", "hm3")]
    public void Other_layouts_give_the_one_flow(string head, string row, string? unit)
    {
        var first = new DateOnly(2001, 1, 1);
        double[] flows = [.. Enumerable.Range(0, 59).Select(day => 10.5 + (day * 7 % 59))];
        var rows = flows.Select(
            (flow, day) => string.Format(row, first.AddDays(day), flow, $"{flow}".Replace('.', ','), day + 1)
        );

        var record = Rivers.Read($"{head}\r\n{string.Join("\r\n", rows)}\r\n\r\nEnd of data\r\n");

        var site = Assert.Single(record.Columns, column => column.Kind == ColumnKind.Flow);
        Assert.Equal((TimeStep.Day, first, unit), (record.Step, record.Calendar.Start, site.Unit?.Name));
        Assert.Equal(flows, site.Values);
    }
}
