using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// The blocks that a bootstrap draws from. The record's whole years, without leap days, are joined in a ring, so that
/// its ends are drawn as often as its middle.
/// </summary>
internal sealed class BootstrapPool
{
    private readonly int? neighbours;

    // By season: the rows at which a block may start, and each site's weight in the distance to one.
    private readonly int[][] starts;
    private readonly double[][] weights;

    public BootstrapPool(BootstrapModel model)
    {
        var record = model.Record;
        int seasons = record.Step.Seasons();
        int sites = record.Columns.Count;
        int[] steps = [.. Enumerable.Range(0, record.Length).Where(t => !IsLeapDay(record.Calendar[t]))];

        neighbours = model.Neighbours;
        Block = model.Block;
        Years = steps.Length / seasons;
        Rows = Matrices.Of(Years * seasons, sites, (row, site) => record.Columns[site].Values[steps[row]]);
        starts = FindStarts(seasons, firstSeason: record.Calendar[steps.FirstOrDefault()].Season);
        weights = Matrices.Of(seasons, sites, WeightOf);
    }

    /// <summary>The sites' flows at each step.</summary>
    public double[][] Rows { get; }

    /// <summary>Steps in a block.</summary>
    public int Block { get; }

    public int Years { get; }

    /// <summary>Whether every season has a choice of blocks.</summary>
    public bool CoversTheYear => Array.TrueForAll(starts, rows => rows.Length > 1);

    /// <summary>The first row of the next block.</summary>
    /// <param name="latest">The sites' flows at the step before; null if there was none.</param>
    /// <param name="distances">Room for <see cref="Years"/> numbers.</param>
    public int Choose(int season, double[]? latest, double uniform, Span<double> distances)
    {
        int[] rows = starts[season];
        if (neighbours is not { } count || latest is null)
            return rows[(int)(uniform * rows.Length)];

        double[] siteWeights = weights[season];
        for (int i = 0; i < rows.Length; i++)
        {
            double[] beforeBlock = Rows[RowBefore(rows[i])];
            double squaredDistance = 0;
            for (int site = 0; site < beforeBlock.Length; site++)
            {
                double difference = (beforeBlock[site] - latest[site]) * siteWeights[site];
                squaredDistance += difference * difference;
            }

            distances[i] = squaredDistance;
        }

        return rows[NearestNeighbours.Choose(distances[..rows.Length], count, uniform)];
    }

    public int RowAfter(int row) => (row + 1) % Rows.Length;

    private static bool IsLeapDay(StepDate date) => date is { Days: 1, Month: 2, Day: 29 };

    private int RowBefore(int row) => (row + Rows.Length - 1) % Rows.Length;

    private int[][] FindStarts(int seasons, int firstSeason)
    {
        // A nearest neighbour is judged by the row before its block, so that must be complete too.
        int[] completeRows = CompleteRowsFromEach();
        bool StartsBlock(int row) =>
            neighbours is null ? completeRows[row] >= Block : completeRows[RowBefore(row)] > Block;

        int[][] found = new int[seasons][];
        for (int season = 0; season < seasons; season++)
        {
            int firstRow = (season - firstSeason + seasons) % seasons;
            var rows = Enumerable.Range(0, Years).Select(year => firstRow + (year * seasons));
            found[season] = [.. rows.Where(StartsBlock)];
        }

        return found;
    }

    // How many rows with no gap follow one another from each row on, counted twice round the ring.
    private int[] CompleteRowsFromEach()
    {
        int[] counts = new int[(2 * Rows.Length) + 1];
        for (int row = (2 * Rows.Length) - 1; row >= 0; row--)
        {
            bool hasGap = Array.Exists(Rows[row % Rows.Length], double.IsNaN);
            counts[row] = hasGap ? 0 : counts[row + 1] + 1;
        }

        return counts;
    }

    private double WeightOf(int season, int site) =>
        NearestNeighbours.WeightOf(Array.ConvertAll(starts[season], row => Rows[RowBefore(row)][site]));
}
