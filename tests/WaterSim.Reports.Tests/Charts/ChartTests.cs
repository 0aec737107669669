using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using static WaterSim.Reports.Tests.Charts.Drawing;

namespace WaterSim.Reports.Tests.Charts;

public sealed class ChartTests
{
    // Coordinates are written to a few decimals.
    private const double Rounding = 1e-3;

    [Fact]
    public void A_chart_is_drawn_for_a_page_and_for_a_phone_with_its_axis_titles()
    {
        var figure = new Chart("Flows", "year", "flow (hm3)", [new Line(null, [0, 1], [0, 1])])
        {
            Height = 240,
        }.ToFigure();

        var wide = new Drawing(figure.Svg);
        var narrow = new Drawing(figure.NarrowSvg!);
        Assert.Equal([0, 0, 760, 240], wide.ViewBox);
        Assert.Equal([0, 0, 340, 240], narrow.ViewBox);
        Assert.All([wide, narrow], drawing =>
            Assert.Subset(drawing.Labels.ToHashSet(), new HashSet<string> { "year", "flow (hm3)" })
        );
    }

    [Fact]
    public void A_line_is_drawn_to_scale_with_larger_values_higher()
    {
        var points = Draw(ChartOf(new Line(null, [0, 1, 4], [10, 30, 20]))).Lines(Blue).Single();

        Assert.Equal(0.25, (points[1].X - points[0].X) / (points[2].X - points[0].X), Rounding);
        Assert.Equal(2, (points[1].Y - points[0].Y) / (points[2].Y - points[0].Y), Rounding);
        Assert.True(points[1].Y < points[0].Y);
    }

    [Fact]
    public void A_logarithmic_axis_spaces_equal_ratios_equally()
    {
        var chart = ChartOf(new Dots(null, [1, 10, 100], [2, 4, 8])) with { LogX = true, LogY = true };

        var dots = Draw(chart).Dots(Blue);

        Assert.Equal(1, (dots[2].X - dots[1].X) / (dots[1].X - dots[0].X), Rounding);
        Assert.Equal(1, (dots[2].Y - dots[1].Y) / (dots[1].Y - dots[0].Y), Rounding);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_y_axis_reaches_zero_only_if_asked(bool fromZero)
    {
        var chart = ChartOf(new Line(null, [5, 6], [100, 110])) with { FromZero = fromZero };

        Assert.Equal(fromZero, Draw(chart).Labels.Contains("0"));
    }

    [Fact]
    public void Bars_rise_from_zero_so_their_heights_compare()
    {
        var bars = Draw(ChartOf(new Bars(null, [1, 2], [100, 110]))).All("rect", Blue).ToList();

        Assert.Equal(1.1, Number(bars[1], "height") / Number(bars[0], "height"), Rounding);
    }

    [Fact]
    public void A_band_fills_the_area_between_its_curves()
    {
        var band = new Band(null, [0, 1], Low: [1, 2], High: [3, 6]);
        var corners = new Dots(null, [0, 1, 0, 1], [1, 2, 3, 6]) { Colour = 1 };

        var drawing = Draw(ChartOf(band, corners));

        Assert.Equal(drawing.Dots(Vermilion).Order(), PointsOf(drawing.All("polygon", Blue).Single()).Order());
    }

    [Fact]
    public void A_reference_line_crosses_the_chart_at_its_value()
    {
        var drawing = Draw(ChartOf(new Dots(null, [0, 1, 2], [0, 7, 9]), new ReferenceLine(null, 7) { Colour = 1 }));

        var line = drawing.Lines(Vermilion).Single();
        Assert.All(line, point => Assert.Equal(drawing.Dots(Blue)[1].Y, point.Y, Rounding));
    }

    [Fact]
    public void A_line_of_one_point_is_still_seen() =>
        Assert.Single(Draw(ChartOf(new Line(null, [1], [1]))).Dots(Blue));

    [Fact]
    public void A_missing_value_breaks_a_line()
    {
        var chart = ChartOf(new Line(null, [0, 1, 2, 3, 4], [1, 2, double.NaN, 2, 1])) with { FromZero = true };

        Assert.Equal(2, Draw(chart).Lines(Blue).Count);
        Assert.DoesNotContain("NaN", chart.ToFigure().Svg);
    }

    [Fact]
    public void A_long_curve_is_thinned_but_keeps_a_drought_and_a_flood_of_one_step()
    {
        double[] steps = [.. Enumerable.Range(0, 50_000).Select(step => (double)step)];
        double[] flows = [.. steps.Select(step => 10 + Math.Sin(step))];
        flows[12_345] = 0;
        flows[12_346] = 99;

        var points = PlotStyle.CurvePoints(steps, flows).ToList();

        Assert.InRange(points.Count, 600, 1200);
        Assert.Contains(points, point => point is { X: 12_345, Y: 0 });
        Assert.Contains(points, point => point is { X: 12_346, Y: 99 });
        Assert.Equal(points.OrderBy(point => point.X), points);
    }

    [Fact]
    public void The_legend_lists_each_named_layer_once_as_it_looks()
    {
        var mean = new Line("mean", [0], [0]) { Colour = 1, Dashed = true };
        var fan = new Band("fan", [0], [0], [1]) { Opacity = 0.2 };

        var legend = ChartOf(fan, mean, mean, new Line(null, [0], [0]), new Dots("runs", [0], [0])).ToFigure().Legend;

        LegendEntry[] expected =
        [
            new("fan", "#0072b233", "area"),
            new("mean", "#d55e00ff", "dashed"),
            new("runs", "#0072b2ff", "dot"),
        ];
        Assert.Equal(expected, legend);
    }

    [Theory]
    [InlineData("<script>&\"x\"", "<script>&\"x\"")]
    [InlineData("a\u0001b\uFFFEc", "a b c")]
    [InlineData("m^{3}", "m^\u200B{3}")]
    public void A_title_stays_one_piece_of_text(string title, string shown) =>
        Assert.Contains(shown, Draw(ChartOf(new Line(null, [0, 1], [0, 1])) with { XTitle = title }).Labels);

    [Fact]
    public void Drawings_on_one_page_do_not_share_the_names_of_their_clip_paths()
    {
        var rising = ChartOf(new Line(null, [0, 1], [0, 1])).ToFigure();
        var falling = ChartOf(new Line(null, [0, 1], [1, 0])).ToFigure();
        string[] all = [rising.Svg, rising.NarrowSvg!, falling.Svg];

        var names = all.SelectMany(svg => new Drawing(svg).All("clipPath"))
            .Select(path => path.Attribute("id")!.Value)
            .ToList();

        Assert.NotEmpty(names);
        Assert.Distinct(names);
        Assert.All(names, name => Assert.Contains($"url(#{name})", string.Concat(all)));
    }

    private static Chart ChartOf(params Layer[] layers) => new("Caption", "x", "y", layers);

    private static Drawing Draw(Chart chart) => new(chart.ToFigure().Svg);
}
