using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Charts;

/// <summary>Layers drawn on two number axes, in order. Put units in the axis titles.</summary>
internal sealed record Chart(string Caption, string XTitle, string YTitle, IReadOnlyList<Layer> Layers)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public bool FromZero { get; init; }

    /// <summary>Writes the x axis's numbers, where the default will not do (years, months).</summary>
    public Func<double, string>? XLabel { get; init; }

    public int Height { get; init; } = 300;

    public Figure ToFigure() =>
        new(Caption, Draw(PlotStyle.Wide))
        {
            NarrowSvg = Draw(PlotStyle.Narrow),
            Legend = [.. Layers.Where(layer => layer.Name is not null).Select(Legend).Distinct()],
        };

    private string Draw(int width)
    {
        var plot = PlotStyle.NewPlot();
        var x = PlotStyle.NewAxis(AxisPosition.Bottom, XTitle, LogX, width);
        var y = PlotStyle.NewAxis(AxisPosition.Left, YTitle, LogY, Height);
        x.LabelFormatter = XLabel ?? x.LabelFormatter;
        if (FromZero || Layers.OfType<Bars>().Any())
            y.AbsoluteMinimum = y.Minimum = Math.Min(
                0,
                Layers.SelectMany(layer => layer.Heights).DefaultIfEmpty().Min()
            );
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        foreach (var layer in Layers)
            Add(plot, layer, PlotStyle.Colour(layer.Colour));
        return PlotStyle.Export(plot, width, Height);
    }

    private static void Add(PlotModel plot, Layer layer, OxyColor colour)
    {
        switch (layer)
        {
            case Line line:
                var stroke = new LineSeries
                {
                    Color = colour,
                    StrokeThickness = line.Thin ? 1 : 2,
                    LineStyle = line.Dashed ? LineStyle.Dash : LineStyle.Solid,
                };
                stroke.Points.AddRange(PlotStyle.Thin(line.X, line.Y));
                stroke.MarkerType = stroke.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
                stroke.MarkerFill = colour;
                plot.Series.Add(stroke);
                break;
            case Band band:
                var area = new AreaSeries
                {
                    Fill = Shade(band),
                    Color = OxyColors.Transparent,
                    Color2 = OxyColors.Transparent,
                };
                area.Points.AddRange(PlotStyle.Thin(band.X, band.Low));
                area.Points2.AddRange(PlotStyle.Thin(band.X, band.High));
                plot.Series.Add(area);
                break;
            case Dots dots:
                plot.Series.Add(
                    PlotStyle.ErrorBars(
                        dots.X.Select((x, i) => (x, dots.Y[i], dots.XError?[i] ?? 0, dots.YError?[i] ?? 0)),
                        colour
                    )
                );
                plot.Series.Add(PlotStyle.Markers(dots.X.Zip(dots.Y), colour, dots.X.Count > 200 ? 2 : 4));
                break;
            case Bars bars:
                var columns = new RectangleBarSeries { FillColor = colour, StrokeThickness = 0 };
                foreach (var (x, y) in bars.X.Zip(bars.Y))
                    columns.Items.Add(new RectangleBarItem(x - (0.42 * bars.Spacing), 0, x + (0.42 * bars.Spacing), y));
                plot.Series.Add(columns);
                break;
            case ReferenceLine rule:
                var direction = rule.Vertical ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal;
                plot.Annotations.Add(
                    new LineAnnotation
                    {
                        Type = direction,
                        X = rule.At,
                        Y = rule.At,
                        Color = colour,
                        LineStyle = LineStyle.Dash,
                        StrokeThickness = 1.5,
                    }
                );
                break;
        }
    }

    private static OxyColor Shade(Band band) =>
        OxyColor.FromAColor((byte)(255 * band.Opacity), PlotStyle.Colour(band.Colour));

    private static LegendEntry Legend(Layer layer) =>
        new(
            layer.Name!,
            PlotStyle.Css(layer is Band band ? Shade(band) : PlotStyle.Colour(layer.Colour)),
            layer switch
            {
                Line { Dashed: false } => "line",
                Line or ReferenceLine => "dashed",
                Dots => "dot",
                _ => "area",
            }
        );
}
