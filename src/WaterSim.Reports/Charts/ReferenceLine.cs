using OxyPlot;
using OxyPlot.Annotations;

namespace WaterSim.Reports.Charts;

/// <summary>A dashed line right across the chart.</summary>
internal sealed record ReferenceLine(string? Name, double At, bool Vertical = false) : Layer(Name)
{
    protected override string LegendMark => "dashed";

    public override void AddTo(PlotModel plot)
    {
        var line = new LineAnnotation
        {
            Type = Vertical ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal,
            X = At,
            Y = At,
            Color = Paint,
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.5,
        };
        plot.Annotations.Add(line);
    }
}
