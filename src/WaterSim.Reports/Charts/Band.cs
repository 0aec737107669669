using OxyPlot;
using OxyPlot.Series;

namespace WaterSim.Reports.Charts;

/// <summary>The area between two curves. Bands laid over each other make a fan.</summary>
internal sealed record Band(
    string? Name,
    IReadOnlyList<double> X,
    IReadOnlyList<double> Low,
    IReadOnlyList<double> High
) : Layer(Name)
{
    public double Opacity { get; init; } = 0.2;

    public override IEnumerable<double> Heights => Low.Where(double.IsFinite);

    protected override OxyColor Paint => OxyColor.FromAColor((byte)(byte.MaxValue * Opacity), base.Paint);

    protected override string LegendMark => "area";

    public override void AddTo(PlotModel plot)
    {
        var series = new AreaSeries
        {
            Fill = Paint,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
        };
        series.Points.AddRange(PlotStyle.CurvePoints(X, Low));
        series.Points2.AddRange(PlotStyle.CurvePoints(X, High));
        plot.Series.Add(series);
    }
}
