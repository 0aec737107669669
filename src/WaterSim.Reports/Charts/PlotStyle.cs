using System.Security.Cryptography;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace WaterSim.Reports.Charts;

/// <summary>The look that all charts share, and their way from OxyPlot to SVG.</summary>
internal static class PlotStyle
{
    public const int Wide = 760,
        Narrow = 340;

    private const int MaxPoints = 1_200;
    private const double LetterWidth = 7;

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
    private static readonly OxyColor Ink = OxyColor.FromRgb(0x1B, 0x27, 0x33),
        Soft = OxyColor.FromRgb(0x8A, 0x96, 0xA3),
        Grid = OxyColor.FromRgb(0xE6, 0xEA, 0xEE);

    public static OxyColor Colour(int index) =>
        index == Layer.Grey ? Soft : OxyColor.FromUInt32(Palette[index % Palette.Length]);

    public static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}{colour.A:x2}";

    // Text is measured with Helvetica's widths, so it is drawn in fonts that share them.
    public static PlotModel NewPlot() =>
        new()
        {
            DefaultFont = "Helvetica, Arial, Liberation Sans, sans-serif",
            DefaultFontSize = 13,
            TextColor = Ink,
            PlotAreaBorderColor = Soft,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(6, 8, 16, 6),
        };

    /// <param name="length">Roughly how many pixels it spans.</param>
    public static Axis NewAxis(AxisPosition position, string title, bool logarithmic, int length)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = Wrap(title, (int)((length - 50) / LetterWidth), lines: 2);
        axis.AxisTitleDistance = 8;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Grid;
        axis.TicklineColor = Soft;
        axis.MinorTickSize = 0;
        axis.MinimumPadding = axis.MaximumPadding = 0.04;
        axis.IntervalLength = position == AxisPosition.Bottom ? 75 : 45;
        axis.LabelFormatter = Tick;
        return axis;
    }

    public static ScatterSeries Markers(IEnumerable<(double X, double Y)> points, OxyColor colour, double size)
    {
        var markers = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            MarkerSize = size,
        };
        markers.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return markers;
    }

    /// <summary>Drawn as a broken line, so that the axes stretch to hold the bars.</summary>
    public static LineSeries ErrorBars(
        IEnumerable<(double X, double Y, double Across, double Up)> points,
        OxyColor colour
    )
    {
        var bars = new LineSeries { Color = colour, StrokeThickness = 2 };
        foreach (var (x, y, across, up) in points)
        {
            if (across > 0)
                bars.Points.AddRange([new(x - across, y), new(x + across, y), DataPoint.Undefined]);
            if (up > 0)
                bars.Points.AddRange([new(x, y - up), new(x, y + up), DataPoint.Undefined]);
        }

        return bars;
    }

    /// <summary>
    /// Keeps the lowest and highest point of each stretch of a long curve, so that no drought is smoothed away.
    /// </summary>
    public static IEnumerable<DataPoint> Thin(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        var points = x.Zip(y, (a, b) => new DataPoint(a, b));
        return x.Count <= MaxPoints
            ? points
            : points
                .Chunk((2 * x.Count / MaxPoints) + 1)
                .SelectMany(stretch => new[] { stretch.MinBy(p => p.Y), stretch.MaxBy(p => p.Y) }.OrderBy(p => p.X));
    }

    /// <summary>Breaks a label at spaces, and cuts short what still does not fit.</summary>
    public static string Wrap(string text, int letters, int lines)
    {
        // XML forbids control characters and broken surrogates, and OxyPlot would read ^{ and _{ as markup.
        string plain = string.Concat(
                text.EnumerateRunes()
                    .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
            )
            .Replace("{", "\u200B{");
        List<string> wrapped = [""];
        foreach (string word in plain.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (wrapped[^1].Length > 0 && wrapped[^1].Length + 1 + word.Length > letters && wrapped.Count < lines)
                wrapped.Add(word);
            else
                wrapped[^1] = $"{wrapped[^1]} {word}".TrimStart();
        }

        return string.Join(
            '\n',
            wrapped.Select(line =>
                line.Length <= letters + 1 ? line : string.Concat(line.EnumerateRunes().Take(letters)) + "…"
            )
        );
    }

    public static string Export(PlotModel plot, int width, int height)
    {
        string svg = SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextRuler());
        if (plot.GetLastPlotException() is { } failure)
            throw new InvalidOperationException("A chart could not be drawn.", failure);

        // Every chart numbers its clip paths from 1, and a page holds many.
        string unique = $"clip{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(svg)), 0, 6)}-";
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("id=\"clipPath", $"id=\"{unique}")
            .Replace("url(#clipPath", $"url(#{unique}");
        return svg.Insert("<svg".Length, $" viewBox=\"0 0 {width} {height}\"");
    }

    private static string Tick(double value) =>
        Math.Abs(value) switch
        {
            < 1e-13 => "0",
            < 1e-4 or >= 1e12 => value.ToString("0.###e0"),
            >= 1e9 => $"{value / 1e9:0.####}bn",
            >= 1e6 => $"{value / 1e6:0.####}M",
            >= 1e4 => value.ToString("#,0.##"),
            _ => value.ToString("0.######"),
        };
}
