namespace WaterSim.Tests;

/// <summary>
/// The brute-force grid of <c>pump.yaml</c>: 10,000 replications at each point, on common random numbers.
/// </summary>
internal sealed class PumpReference(string file)
{
    private const int Cells = 40;

    private readonly Dictionary<(int Start, int Stop), (double Cost, double Risk)> grid = File.ReadLines(file)
        .Skip(1)
        .Select(line => line.Split(',').Select(double.Parse).ToArray())
        .ToDictionary(
            row => ((int)Math.Round(row[0] * Cells), (int)Math.Round(row[1] * Cells)),
            row => (row[2], row[3])
        );

    public double LeastCost => grid.Values.Min(point => point.Cost);

    /// <summary>Interpolated. A stop level below the start level acts as the start level.</summary>
    public (double Cost, double Risk) At(double start, double stop)
    {
        double x = start * Cells,
            y = Math.Max(start, stop) * Cells;
        int i = Math.Min(Cells - 1, (int)x),
            j = Math.Min(Cells - 1, (int)y);
        (double Weight, (double Cost, double Risk) Value)[] corners =
        [
            .. from a in (int[])[i, i + 1]
            from b in (int[])[j, j + 1]
            select ((1 - Math.Abs(x - a)) * (1 - Math.Abs(y - b)), grid[(a, Math.Max(a, b))]),
        ];
        return (
            corners.Sum(corner => corner.Weight * corner.Value.Cost),
            corners.Sum(corner => corner.Weight * corner.Value.Risk)
        );
    }

    /// <summary>The least operating cost at a risk, along the line that joins the grid's efficient points.</summary>
    public double LeastOperatingCost(double risk)
    {
        var points = grid.Values.Select(point => (point.Risk, Cost: point.Cost - (40 * point.Risk))).ToList();
        var efficient = points
            .Where(point => !points.Exists(other => other.Risk <= point.Risk && other.Cost < point.Cost))
            .Order()
            .ToList();
        var (safer, riskier) = (
            efficient.Last(point => point.Risk <= risk),
            efficient.First(point => point.Risk > risk)
        );
        return safer.Cost + ((riskier.Cost - safer.Cost) * (risk - safer.Risk) / (riskier.Risk - safer.Risk));
    }
}
