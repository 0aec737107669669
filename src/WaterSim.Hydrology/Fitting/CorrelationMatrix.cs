using MathNet.Numerics.LinearAlgebra;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Makes a valid matrix of correlations that were worked out pair by pair.</summary>
internal static class CorrelationMatrix
{
    // Keeps a matrix valid after its entries have been rounded for a file.
    private const double MinEigenvalue = 1e-4;

    /// <summary>
    /// The pairs may contradict each other. Raising the small eigenvalues settles that with little change.
    /// </summary>
    /// <param name="pair">Asked once for each pair below the diagonal. A correlation that is not defined is 0.</param>
    public static double[][] Nearest(int size, Func<int, int, double> pair)
    {
        var matrix = Symmetric(size, pair);
        if (HasNoSmallEigenvalue(matrix))
            return matrix;

        var decomposition = Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
        double[][] eigenvectors = decomposition.EigenVectors.ToRowArrays();
        double[][] eigenvalues = Matrices.Zero(size, size);
        for (int i = 0; i < size; i++)
            eigenvalues[i][i] = Math.Max(decomposition.D[i, i], MinEigenvalue);

        var raised = Matrices.Sandwich(eigenvectors, eigenvalues, eigenvectors);
        return Symmetric(size, (a, b) => raised[a][b] / Math.Sqrt(raised[a][a] * raised[b][b]));
    }

    private static double[][] Symmetric(int size, Func<int, int, double> pair)
    {
        var matrix = Matrices.Identity(size);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b < a; b++)
            {
                matrix[a][b] = Math.Clamp(SeriesStatistics.OrZero(pair(a, b)), -1, 1);
                matrix[b][a] = matrix[a][b];
            }
        }

        return matrix;
    }

    // So it is if the matrix stays positive definite when the least allowed is taken from its diagonal.
    private static bool HasNoSmallEigenvalue(double[][] matrix)
    {
        int size = matrix.Length;
        var lowered = Matrices.Of(size, size, (i, j) => i == j ? matrix[i][j] - MinEigenvalue : matrix[i][j]);
        var factor = Matrices.Cholesky(lowered);
        return Enumerable.Range(0, size).All(i => factor[i][i] > 0);
    }
}
