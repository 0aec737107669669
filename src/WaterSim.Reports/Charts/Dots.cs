using OxyPlot;

namespace WaterSim.Reports.Charts;

/// <summary>Separate points, each with error bars if their half-widths are given.</summary>
internal sealed record Dots(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    private const int MaxLargeDots = 200;

    public IReadOnlyList<double>? XError { get; init; }

    public IReadOnlyList<double>? YError { get; init; }

    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);

    protected override string LegendMark => "dot";

    public override void AddTo(PlotModel plot)
    {
        var errors = X.Select((x, i) => (x, Y[i], XError?[i] ?? 0, YError?[i] ?? 0));
        plot.Series.Add(PlotStyle.ErrorBars(errors, Paint));
        plot.Series.Add(PlotStyle.Markers(X.Zip(Y), Paint, radius: X.Count > MaxLargeDots ? 2 : 4));
    }
}
