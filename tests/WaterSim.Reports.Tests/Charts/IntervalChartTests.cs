using WaterSim.Reports.Charts;
using static WaterSim.Reports.Tests.Charts.Drawing;

namespace WaterSim.Reports.Tests.Charts;

public sealed class IntervalChartTests
{
    // Coordinates are written to a few decimals.
    private const double Rounding = 1e-3;

    [Fact]
    public void Rows_go_down_from_the_top_each_a_dot_in_the_middle_of_its_interval()
    {
        var drawing = Draw(new("first", 10, HalfWidth: 5), new("second", 20, HalfWidth: null));

        var dots = drawing.Dots(Blue);
        var interval = drawing.Lines(Blue).Single();
        Assert.True(dots[0].Y < dots[1].Y);
        Assert.Equal(dots[0].X, (interval[0].X + interval[1].X) / 2, Rounding);

        // The interval is 10 wide, and so is the gap between the means.
        Assert.Equal(dots[1].X - dots[0].X, interval[1].X - interval[0].X, Rounding);
    }

    [Fact]
    public void The_highlighted_row_has_its_own_colour_and_keeps_its_place()
    {
        var drawing = Draw(new("a", 1, 1), new("b", 2, 1, Highlight: true), new("c", 3, 1));

        var others = drawing.Dots(Blue);
        Assert.InRange(Assert.Single(drawing.Dots(Vermilion)).Y, others[0].Y + 1, others[1].Y - 1);
    }

    [Fact]
    public void On_a_phone_a_long_name_is_wrapped_and_its_row_grows()
    {
        var figure = new IntervalChart("", "cost", [new("a large dam with a small pump", 1, 1)]).ToFigure();

        var wide = new Drawing(figure.Svg);
        var narrow = new Drawing(figure.NarrowSvg!);
        Assert.Contains("a large dam with a small pump", wide.Labels);
        Assert.Contains("a large dam with", narrow.Labels);
        Assert.True(narrow.ViewBox[3] > wide.ViewBox[3]);
    }

    private static Drawing Draw(params IntervalRow[] rows) => new(new IntervalChart("", "cost", rows).ToFigure().Svg);
}
