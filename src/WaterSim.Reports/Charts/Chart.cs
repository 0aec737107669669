using OxyPlot;
using OxyPlot.Axes;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Charts;

/// <summary>Layers drawn on two number axes, in order. Put units in the axis titles.</summary>
internal sealed record Chart(string Caption, string XTitle, string YTitle, IReadOnlyList<Layer> Layers)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Whether the y axis reaches down to 0 even if no value does. With bars it always does.</summary>
    public bool FromZero { get; init; }

    /// <summary>Writes the x axis's numbers, where the default will not do (years, months).</summary>
    public Func<double, string>? XLabel { get; init; }

    /// <summary>In pixels.</summary>
    public int Height { get; init; } = 300;

    public Figure ToFigure() =>
        new(Caption, Draw(PlotStyle.Wide))
        {
            NarrowSvg = Draw(PlotStyle.Narrow),
            Legend = [.. Layers.Select(layer => layer.ToLegendEntry()).OfType<LegendEntry>().Distinct()],
        };

    private string Draw(int width)
    {
        var plot = PlotStyle.NewPlot();
        plot.Axes.Add(XAxis(width));
        plot.Axes.Add(YAxis());
        foreach (var layer in Layers)
            layer.AddTo(plot);
        return SvgExport.Of(plot, width, Height);
    }

    private Axis XAxis(int width)
    {
        var axis = PlotStyle.NewAxis(AxisPosition.Bottom, XTitle, LogX, width);
        if (XLabel is not null)
            axis.LabelFormatter = XLabel;
        return axis;
    }

    private Axis YAxis()
    {
        var axis = PlotStyle.NewAxis(AxisPosition.Left, YTitle, LogY, Height);
        if (FromZero || Layers.OfType<Bars>().Any())
        {
            double lowest = Layers.SelectMany(layer => layer.Heights).DefaultIfEmpty().Min();
            axis.Minimum = Math.Min(0, lowest);
            axis.AbsoluteMinimum = axis.Minimum;
        }

        return axis;
    }
}
