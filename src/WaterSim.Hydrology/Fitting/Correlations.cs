using MathNet.Numerics.LinearAlgebra;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Correlations between sites.</summary>
internal static class Correlations
{
    // Keeps a matrix valid after its entries have been rounded for a file.
    private const double LeastEigenvalue = 1e-4;

    /// <summary>A symmetric matrix from the pairs below its diagonal. An undefined correlation is 0.</summary>
    public static double[][] Of(int sites, Func<int, int, double> pair)
    {
        var matrix = Matrices.Identity(sites);
        for (int a = 0; a < sites; a++)
        {
            for (int b = 0; b < a; b++)
                matrix[a][b] = matrix[b][a] = Math.Clamp(SeriesStatistics.OrZero(pair(a, b)), -1, 1);
        }

        return matrix;
    }

    /// <summary>
    /// Correlations worked out pair by pair may contradict each other. Raising the small eigenvalues settles that with
    /// little change.
    /// </summary>
    public static double[][] Nearest(double[][] matrix)
    {
        int size = matrix.Length;
        var lowered = Matrices.Cholesky(
            Matrices.Of(size, size, (i, j) => matrix[i][j] - (i == j ? LeastEigenvalue : 0))
        );
        if (Enumerable.Range(0, size).All(i => lowered[i][i] > 0))
            return matrix;

        var parts = Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
        double[][] vectors = parts.EigenVectors.ToRowArrays();
        var raised = Matrices.Sandwich(
            vectors,
            Matrices.Of(size, size, (i, j) => i == j ? Math.Max(parts.D[i, i], LeastEigenvalue) : 0),
            vectors
        );
        return Of(size, (a, b) => raised[a][b] / Math.Sqrt(raised[a][a] * raised[b][b]));
    }

    /// <summary>
    /// Each season's correlation of innovations that gives the sites' scores the covariances asked for.
    /// </summary>
    /// <param name="target">Of a season and two sites.</param>
    public static double[][][] OfInnovations(PeriodicProcess[] processes, Func<int, int, int, double> target)
    {
        // The sites' joint state is carried through the seasons, year after year, until it has forgotten its start.
        const int Years = 12;
        int sites = processes.Length,
            seasons = processes[0].Ar.Length;
        var correlations = new double[sites > 1 ? seasons : 0][][];
        var targets = Enumerable
            .Range(0, correlations.Length)
            .Select(m => Matrices.Of(sites, sites, (a, b) => b < a ? target(m, a, b) : 0))
            .ToArray();
        var joint = processes
            .Select((p, a) => processes[..a].Select(q => Matrices.Zero(p.StateSize, q.StateSize)).ToArray())
            .ToArray();
        for (int step = 0; step < Years * correlations.Length; step++)
        {
            int season = step % seasons;
            var linear = Array.ConvertAll(processes, process => process.Linear(season));
            var correlation = correlations[season] = Nearest(Of(sites, (a, b) =>
                {
                    joint[a][b] = Matrices.Sandwich(linear[a].Transition, joint[a][b], linear[b].Transition);
                    return (SeriesStatistics.OrZero(targets[season][a][b]) - joint[a][b][0][0])
                        / (linear[a].Response[0] * linear[b].Response[0]);
                }));
            for (int a = 0; a < sites; a++)
            {
                for (int b = 0; b < a; b++)
                    AddOuter(joint[a][b], correlation[a][b], linear[a].Response, linear[b].Response);
            }
        }

        return correlations;
    }

    private static void AddOuter(double[][] matrix, double factor, double[] left, double[] right)
    {
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
                matrix[i][j] += factor * left[i] * right[j];
        }
    }
}
