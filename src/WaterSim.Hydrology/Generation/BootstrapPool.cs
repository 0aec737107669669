using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>A record's whole years, joined in a ring so that its ends are drawn as often as its middle.</summary>
internal sealed class BootstrapPool
{
    private readonly int? neighbours;
    private readonly int[][] starts;
    private readonly double[][] weights;

    public BootstrapPool(BootstrapModel model)
    {
        var record = model.Record;
        int[] steps =
        [
            .. Enumerable.Range(0, record.Length).Where(t => record.Calendar[t] is not { Days: 1, Month: 2, Day: 29 }),
        ];
        int seasons = record.Step.Seasons(),
            first = record.Calendar[steps.FirstOrDefault()].Season;
        (Block, neighbours, Years) = (model.Block, model.Neighbours, steps.Length / seasons);
        Rows = Matrices.Of(Years * seasons, record.Columns.Count, (t, s) => record.Columns[s].Values[steps[t]]);

        // Complete rows from each one on, counted twice round the ring.
        int[] run = new int[(2 * Rows.Length) + 1];
        for (int t = (2 * Rows.Length) - 1; t >= 0; t--)
            run[t] = Array.Exists(Rows[t % Rows.Length], double.IsNaN) ? 0 : run[t + 1] + 1;
        bool Fits(int row) => neighbours is null ? run[row] >= Block : run[Before(row)] > Block;

        int[][] rowsOf =
        [
            .. Enumerable
                .Range(0, seasons)
                .Select(season =>
                    Enumerable
                        .Range(0, Years)
                        .Select(year => (year * seasons) + ((season - first + seasons) % seasons))
                        .ToArray()
                ),
        ];
        starts = Array.ConvertAll(rowsOf, rows => Array.FindAll(rows, Fits));
        weights = Matrices.Of(seasons, record.Columns.Count, (season, s) =>
            SeriesStatistics.Sd(Array.ConvertAll(starts[season], row => Rows[Before(row)][s])) is > 0 and var sd
                ? 1 / sd
                : 0
        );
    }

    /// <summary>The sites' flows at each step.</summary>
    public double[][] Rows { get; }

    public int Block { get; }

    public int Years { get; }

    public bool CoversTheYear => Array.TrueForAll(starts, rows => rows.Length > 1);

    /// <summary>The first row of the next block.</summary>
    public int Choose(int season, double[]? latest, double uniform, Span<double> distances)
    {
        int[] rows = starts[season];
        if (neighbours is not { } count || latest is null)
            return rows[(int)(uniform * rows.Length)];

        for (int i = 0; i < rows.Length; i++)
        {
            double[] eve = Rows[Before(rows[i])];
            distances[i] = 0;
            for (int s = 0; s < eve.Length; s++)
            {
                double gap = (eve[s] - latest[s]) * weights[season][s];
                distances[i] += gap * gap;
            }
        }

        return rows[Neighbours.Choose(distances[..rows.Length], count, uniform)];
    }

    private int Before(int row) => (row + Rows.Length - 1) % Rows.Length;
}
