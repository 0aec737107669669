using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <param name="eve">The sites' flows just before the trace, if it continues the record.</param>
internal sealed class BootstrapTrace(BootstrapPool pool, StepCalendar calendar, double[]? eve)
    : GeneratedTrace(calendar, 3, isSeasonal: true)
{
    // Places in the state: the pool's row last used, the steps left in its block, and the last season.
    private const int Row = 0,
        Left = 1,
        Season = 2;

    private readonly double[] distances = new double[pool.Years];

    protected override void Begin() => State[Season] = -1;

    protected override void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons)
    {
        for (int t = 0; t < seasons.Length; t++)
        {
            // The pool has no leap days, so 29 February repeats the day before.
            if (Calendar.Step != TimeStep.Day || seasons[t] != State[Season])
                Move(Position + t, seasons[t]);

            double[] row = pool.Rows[(int)State[Row]];
            for (int s = 0; s < row.Length; s++)
                flows[(s * stride) + t] = row[s];
        }
    }

    private void Move(long step, int season)
    {
        if (State[Left] > 0)
        {
            State[Row] = (State[Row] + 1) % pool.Rows.Length;
        }
        else
        {
            double uniform = Streams.Stream(Channels.Resampling).Uniform(step);
            State[Row] = pool.Choose(season, step == 0 ? eve : pool.Rows[(int)State[Row]], uniform, distances);
            State[Left] = pool.Block;
        }

        State[Left]--;
        State[Season] = season;
    }
}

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
