using OxyPlot.Axes;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Charts;

/// <summary>
/// Named estimates, one to a row from the top, each a dot on its interval. Give it at most about 20 rows.
/// </summary>
internal sealed record IntervalChart(string Caption, string AxisTitle, IReadOnlyList<IntervalRow> Rows)
{
    private const int RowHeight = 28,
        LineHeight = 15,
        MaxLines = 3;

    public Figure ToFigure() =>
        new(Caption, Draw(PlotStyle.Wide, letters: 36)) { NarrowSvg = Draw(PlotStyle.Narrow, letters: 17) };

    private string Draw(int width, int letters)
    {
        string[] labels = [.. Rows.Select(row => PlotStyle.Wrap(row.Name, letters, MaxLines))];
        int lines = labels.Select(label => label.Count(c => c == '\n')).DefaultIfEmpty().Max();

        var plot = PlotStyle.NewPlot();
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            IsTickCentered = true,
        };
        names.Labels.AddRange(labels);
        names.Minimum = -0.5;
        names.Maximum = Rows.Count - 0.5;
        plot.Axes.Add(names);
        plot.Axes.Add(PlotStyle.NewAxis(AxisPosition.Bottom, AxisTitle, logarithmic: false, width * 2 / 3));
        foreach (
            var group in Rows.Select((row, place) => (Row: row, Place: (double)place))
                .GroupBy(entry => entry.Row.Highlight)
        )
        {
            var colour = PlotStyle.Colour(group.Key ? 1 : 0);
            plot.Series.Add(
                PlotStyle.ErrorBars(
                    group.Select(entry => (entry.Row.Mean, entry.Place, entry.Row.HalfWidth ?? 0, 0.0)),
                    colour
                )
            );
            plot.Series.Add(
                PlotStyle.Markers(group.Select(entry => (entry.Row.Mean, entry.Place)), colour, group.Key ? 5 : 4)
            );
        }

        return PlotStyle.Export(plot, width, 76 + (Rows.Count * (RowHeight + (lines * LineHeight))));
    }
}

internal sealed record IntervalRow(string Name, double Mean, double? HalfWidth, bool Highlight = false);
