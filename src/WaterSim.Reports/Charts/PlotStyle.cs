using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace WaterSim.Reports.Charts;

/// <summary>The look that all charts share: their colours, axes and marks. Lengths are in pixels.</summary>
internal static class PlotStyle
{
    /// <summary>The width of a chart on a desktop or on paper.</summary>
    public const int Wide = 760;

    /// <summary>The width of a chart on a phone.</summary>
    public const int Narrow = 340;

    private const int MaxPointsInCurve = 1_200;
    private const double LetterWidth = 7;
    private const int TitleMargin = 50;

    // Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
    private static readonly uint[] Palette =
    [
        0xFF0072B2,
        0xFFD55E00,
        0xFF009E73,
        0xFFE69F00,
        0xFFCC79A7,
        0xFF56B4E9,
        0xFF222222,
    ];

    private static readonly OxyColor TextColour = OxyColor.FromRgb(0x1B, 0x27, 0x33);
    private static readonly OxyColor Grey = OxyColor.FromRgb(0x8A, 0x96, 0xA3);
    private static readonly OxyColor GridColour = OxyColor.FromRgb(0xE6, 0xEA, 0xEE);

    public static OxyColor Colour(int index) =>
        index == Layer.Grey ? Grey : OxyColor.FromUInt32(Palette[index % Palette.Length]);

    public static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}{colour.A:x2}";

    // Text is measured with Helvetica's widths, so it is drawn in fonts that share them.
    public static PlotModel NewPlot() =>
        new()
        {
            DefaultFont = "Helvetica, Arial, Liberation Sans, sans-serif",
            DefaultFontSize = 13,
            TextColor = TextColour,
            PlotAreaBorderColor = Grey,
            PlotAreaBorderThickness = new OxyThickness(left: 1, top: 0, right: 0, bottom: 1),
            Padding = new OxyThickness(left: 6, top: 8, right: 16, bottom: 6),
        };

    /// <param name="length">Roughly how far it spans.</param>
    public static Axis NewAxis(AxisPosition position, string title, bool logarithmic, int length)
    {
        int lettersInLine = (int)((length - TitleMargin) / LetterWidth);
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = ChartText.Wrap(title, lettersInLine, maxLines: 2);
        axis.AxisTitleDistance = 8;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = GridColour;
        axis.TicklineColor = Grey;
        axis.MinorTickSize = 0;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.IntervalLength = position == AxisPosition.Bottom ? 75 : 45;
        axis.LabelFormatter = ChartText.Tick;
        return axis;
    }

    public static ScatterSeries Markers(IEnumerable<(double X, double Y)> points, OxyColor colour, double radius)
    {
        var markers = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            MarkerSize = radius,
        };
        markers.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return markers;
    }

    /// <summary>Drawn as a broken line, so that the axes stretch to hold the bars.</summary>
    public static LineSeries ErrorBars(
        IEnumerable<(double X, double Y, double XError, double YError)> points,
        OxyColor colour
    )
    {
        var bars = new LineSeries { Color = colour, StrokeThickness = 2 };
        foreach (var (x, y, xError, yError) in points)
        {
            if (xError > 0)
                bars.Points.AddRange([new(x - xError, y), new(x + xError, y), DataPoint.Undefined]);
            if (yError > 0)
                bars.Points.AddRange([new(x, y - yError), new(x, y + yError), DataPoint.Undefined]);
        }

        return bars;
    }

    /// <summary>
    /// The points to draw. A long curve keeps the lowest and highest of each stretch, so that no drought is smoothed
    /// away.
    /// </summary>
    public static IEnumerable<DataPoint> CurvePoints(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        var points = x.Zip(y, (across, up) => new DataPoint(across, up));
        if (x.Count <= MaxPointsInCurve)
            return points;

        int pointsInStretch = (2 * x.Count / MaxPointsInCurve) + 1;
        return points.Chunk(pointsInStretch).SelectMany(Extremes);
    }

    private static IEnumerable<DataPoint> Extremes(DataPoint[] stretch)
    {
        DataPoint[] extremes = [stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y)];
        return extremes.OrderBy(point => point.X);
    }
}
