using System.Xml.Linq;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Tests.Pages;

public sealed class PageTests
{
    public static TheoryData<string> AwkwardTexts =>
        ["<script>alert(1)</script>", "\" onload=\"x", "R&D &amp; 'more'", "</pre></td><!--", "Río Nº 2 — 水"];

    [Fact]
    public void The_title_and_the_answer_come_first_and_the_blocks_follow_in_order()
    {
        Block[] blocks = [new Heading("One"), new Paragraph("Two"), new Bullets(["Three"]), new Code("Four")];

        var main = Html.MainOf(new Page("Title", "Answer", blocks));

        Assert.Equal(["h1", "p", "h2", "p", "ul", "pre"], main.Elements().Select(part => part.Name.LocalName));
        Assert.Equal(
            ["Title", "Answer", "One", "Two", "Three", "Four"],
            main.Elements().Select(part => part.Value.Trim())
        );
    }

    [Theory, MemberData(nameof(AwkwardTexts))]
    public void Text_stays_text_in_every_place_that_takes_it(string text)
    {
        var plain = Html.MainOf(PageOf("plain"));

        var awkward = Html.MainOf(PageOf(text));

        // The same elements and attributes, with the one text in place of the other.
        Assert.Equal(Parts(plain).Select(part => part.Replace("plain", text)), Parts(awkward));
        Assert.Equal(16, Parts(awkward).Count(part => part.Contains(text)));
    }

    [Fact]
    public void The_title_cannot_end_the_head()
    {
        string html = PageRenderer.Render(new Page("</title><script>", "", []));

        Assert.Contains("<title>&lt;/title&gt;&lt;script&gt;</title>", html);
    }

    [Fact]
    public void Accented_letters_are_written_as_they_are() =>
        Assert.Contains("<h1>Río Ñuble</h1>", PageRenderer.Render(new Page("Río Ñuble", "", [])));

    [Fact]
    public void A_page_holds_its_own_style_and_may_fetch_nothing()
    {
        var chart = new Chart("Flow", "x", "y", [new Line("a", [0, 1], [0, 1])]);

        string html = PageRenderer.Render(new Page("", "", [chart.ToFigure()]));

        Assert.Contains(PageRenderer.StyleSheet, html);
        Assert.Contains("content=\"default-src 'none';", html);
        Assert.DoesNotMatch("""<script|\bsrc=|href="(?!data:)|url\((?!#)|@import""", html);
    }

    [Fact]
    public void Each_warning_is_marked_as_one()
    {
        var warnings = Html.Of(new Warnings(["Too short.", "Too dry."])).Elements();

        Assert.Equal(["Warning. Too short.", "Warning. Too dry."], warnings.Select(warning => warning.Value));
        Assert.All(warnings, warning => Assert.Equal("warning", warning.Class()));
    }

    [Fact]
    public void Details_start_folded_and_may_hold_more()
    {
        var outer = Html.Of(new Details("Outer", [new Details("Inner", [new Paragraph("Deep")])])).Elements().Single();

        Assert.Empty(outer.Attributes());
        Assert.Equal("Deep", outer.Element("details")?.Element("p")?.Value);
    }

    [Theory]
    [InlineData(null, "scroll")]
    [InlineData("<svg></svg>", "wide narrow")]
    public void A_figure_scrolls_on_a_phone_unless_it_has_a_narrow_drawing(string? narrow, string classes)
    {
        var drawings = Html.Of(new Figure("Flow", "<svg></svg>") { NarrowSvg = narrow }).Descendants("div");

        Assert.Equal(classes.Split(' '), drawings.Select(drawing => drawing.Class()));
        Assert.All(drawings, drawing => Assert.Equal("Flow", drawing.Attribute("aria-label")?.Value));
        Assert.All(drawings, drawing => Assert.NotNull(drawing.Element("svg")));
    }

    private static Page PageOf(string text) =>
        new(
            text,
            text,
            [
                new Heading(text),
                new Paragraph(text),
                new Bullets([text]),
                new Warnings([text]),
                new Facts([(text, text)]),
                new Table(
                    text,
                    [text],
                    [
                        [text],
                    ]
                ),
                new Details(text, [new Code(text)]),
                new Figure(text, "<svg></svg>") { Legend = [new LegendEntry(text, "#000", "line")] },
            ]
        );

    /// <summary>The name of every element, and every attribute and run of text.</summary>
    private static IEnumerable<string> Parts(XElement root)
    {
        var names = root.Descendants().Select(element => element.Name.LocalName);
        var attributes = root.Descendants().Attributes().Select(attribute => $"{attribute.Name}={attribute.Value}");
        var texts = root.DescendantNodes().OfType<XText>().Select(text => text.Value);
        return [.. names, .. attributes, .. texts];
    }
}
