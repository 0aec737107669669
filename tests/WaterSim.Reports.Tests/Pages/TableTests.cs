using System.Xml.Linq;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Tests.Pages;

public sealed class TableTests
{
    private static readonly Table Plans = new(
        "Costs",
        ["plan", "site", "cost"],
        [
            ["small", "north", "378"],
            ["medium", "south", "343 ± 5"],
        ]
    );

    [Fact]
    public void Headings_and_cells_keep_their_rows_and_columns()
    {
        var page = Html.Of(Plans);

        Assert.Equal("Costs", page.Element("p")?.Value);
        Assert.Equal(["plan", "site", "cost"], page.Descendants("th").Select(heading => heading.Value));
        Assert.Equal(
            ["small", "north", "378"],
            page.Descendants("tr").ElementAt(1).Elements().Select(cell => cell.Value)
        );
    }

    [Theory]
    [InlineData(0, "number", "number", "number")]
    [InlineData(1, null, "number", "number")]
    [InlineData(2, null, null, "number")]
    public void Columns_after_the_text_are_aligned_as_numbers(int textColumns, params string?[] classes)
    {
        var rows = Html.Of(Plans with { TextColumns = textColumns }).Descendants("tr").ToList();

        Assert.Equal(3, rows.Count);
        Assert.All(rows, row => Assert.Equal(classes, row.Elements().Select(cell => cell.Class())));
    }

    [Theory]
    [InlineData(null, null, null)]
    [InlineData(0, "best", null)]
    [InlineData(1, null, "best")]
    public void Only_the_highlighted_row_stands_out(int? highlighted, string? first, string? second)
    {
        var rows = Html.Of(Plans with { HighlightedRow = highlighted }).Descendants("tbody").Elements();

        Assert.Equal([first, second], rows.Select(row => row.Class()));
    }

    [Fact]
    public void A_line_may_break_before_a_half_width_but_not_after_its_sign() =>
        Assert.Equal("343 ±\u00A05", Html.Of(Plans).Descendants("td").Last().Value);
}
