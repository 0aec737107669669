using OxyPlot;
using OxyPlot.Series;

namespace WaterSim.Reports.Charts;

/// <summary>Upright bars that rise from 0.</summary>
/// <param name="Spacing">The distance between neighbouring bars' centres.</param>
internal sealed record Bars(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, double Spacing = 1)
    : Layer(Name)
{
    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);

    protected override string LegendMark => "area";

    public override void AddTo(PlotModel plot)
    {
        // A little under half the spacing, to leave a gap.
        double halfWidth = 0.42 * Spacing;
        var series = new RectangleBarSeries { FillColor = Paint, StrokeThickness = 0 };
        foreach (var (x, y) in X.Zip(Y))
            series.Items.Add(new RectangleBarItem(x - halfWidth, 0, x + halfWidth, y));
        plot.Series.Add(series);
    }
}
