using System.IO.Compression;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Hydrology.Tests.Records;

public sealed class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly byte[] Book = Pack(
        (
            "Notes",
            [
                ["Gauged since 1990"],
            ]
        ),
        (
            "Flows",
            [
                ["year", "flow (hm3)"],
                [1990, 1.234],
                [1991, 2.345],
                [1992, "n/a"],
                [1993, 4.567],
            ]
        )
    );

    [Fact]
    public void The_first_sheet_with_dated_rows_is_read()
    {
        var column = Assert.Single(RecordReader.Read("book.xlsx", Book, new()).Columns);

        Assert.Equal([1.234, 2.345, double.NaN, 4.567], column.Values);
        Assert.Equal("hm3", column.Unit!.Name);
    }

    [Fact]
    public void An_unknown_sheet_and_a_cut_file_are_refused()
    {
        Assert.Contains(
            "Did you mean \"Flows\"",
            Assert.Throws<InputException>(() => RecordReader.Read("book.xlsx", Book, new() { Sheet = "Flow" })).Message
        );
        Assert.Contains(
            "not an Excel workbook",
            Assert.Throws<InputException>(() => RecordReader.Read("book.xlsx", Book[..^40], new())).Message
        );
    }

    private static byte[] Pack(params (string Name, object[][] Rows)[] sheets)
    {
        static string Cell(object value) =>
            value is string ? $"<c t='inlineStr'><is><t>{value}</t></is></c>" : $"<c><v>{value}</v></c>";
        static string Row(object[] cells) => $"<row>{string.Concat(cells.Select(Cell))}</row>";

        string list = "";
        string links = "";
        List<(string Path, string Xml)> parts = [];
        foreach (var (i, sheet) in sheets.Index())
        {
            list += $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>";
            links += $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/{i}.xml'/>";
            string rows = string.Concat(sheet.Rows.Select(Row));
            string worksheet = $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>";
            parts.Add(($"xl/worksheets/{i}.xml", worksheet));
        }

        string workbook = $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>";
        parts.Add(("xl/workbook.xml", workbook));
        parts.Add(("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{links}</Relationships>"));

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
