using OxyPlot;
using OxyPlot.Series;

namespace WaterSim.Reports.Charts;

/// <summary>A curve through points. A lone point is drawn as a dot.</summary>
internal sealed record Line(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    public bool Dashed { get; init; }

    public bool Thin { get; init; }

    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);

    protected override string LegendMark => Dashed ? "dashed" : "line";

    public override void AddTo(PlotModel plot)
    {
        var series = new LineSeries
        {
            Color = Paint,
            MarkerFill = Paint,
            StrokeThickness = Thin ? 1 : 2,
            LineStyle = Dashed ? LineStyle.Dash : LineStyle.Solid,
        };
        series.Points.AddRange(PlotStyle.CurvePoints(X, Y));
        series.MarkerType = series.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
        plot.Series.Add(series);
    }
}
