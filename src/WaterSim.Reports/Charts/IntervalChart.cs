using OxyPlot;
using OxyPlot.Axes;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Charts;

/// <summary>
/// Named estimates, one to a row from the top, each a dot on its interval. Give it at most about 20 rows.
/// </summary>
internal sealed record IntervalChart(string Caption, string AxisTitle, IReadOnlyList<IntervalRow> Rows)
{
    // In pixels.
    private const int AxisHeight = 76;
    private const int RowHeight = 28;
    private const int LineHeight = 15;

    private const int MaxLinesInName = 3;

    public Figure ToFigure() =>
        new(Caption, Draw(PlotStyle.Wide, lettersInLine: 36)) { NarrowSvg = Draw(PlotStyle.Narrow, lettersInLine: 17) };

    private string Draw(int width, int lettersInLine)
    {
        string[] names = [.. Rows.Select(row => ChartText.Wrap(row.Name, lettersInLine, MaxLinesInName))];

        // The names take about a third of the width.
        var plot = PlotStyle.NewPlot();
        plot.Axes.Add(NameAxis(names));
        plot.Axes.Add(PlotStyle.NewAxis(AxisPosition.Bottom, AxisTitle, logarithmic: false, length: width * 2 / 3));
        foreach (var rows in Rows.Index().GroupBy(row => row.Item.Highlight))
            AddRows(plot, rows, highlight: rows.Key);

        int extraLines = names.Select(name => name.AsSpan().Count('\n')).DefaultIfEmpty().Max();
        int rowHeight = RowHeight + (extraLines * LineHeight);
        return SvgExport.Of(plot, width, AxisHeight + (Rows.Count * rowHeight));
    }

    private static CategoryAxis NameAxis(string[] names)
    {
        var axis = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            IsTickCentered = true,
            Minimum = -0.5,
            Maximum = names.Length - 0.5,
        };
        axis.Labels.AddRange(names);
        return axis;
    }

    private static void AddRows(PlotModel plot, IEnumerable<(int Index, IntervalRow Item)> rows, bool highlight)
    {
        var colour = PlotStyle.Colour(highlight ? 1 : 0);
        var intervals = rows.Select(row => (row.Item.Mean, (double)row.Index, row.Item.HalfWidth ?? 0, 0.0));
        var means = rows.Select(row => (row.Item.Mean, (double)row.Index));
        plot.Series.Add(PlotStyle.ErrorBars(intervals, colour));
        plot.Series.Add(PlotStyle.Markers(means, colour, radius: highlight ? 5 : 4));
    }
}

/// <summary>One estimate. With no half-width it is a dot alone.</summary>
internal sealed record IntervalRow(string Name, double Mean, double? HalfWidth, bool Highlight = false);
