namespace WaterSim.Experiments.Tradeoffs;

/// <summary>
/// A normal distribution of several variables. Its covariance may be singular, as constant or proportional objectives
/// make it, which a library's Cholesky factor would refuse.
/// </summary>
internal sealed class MultivariateNormal(double[] means, double[,] covariance)
{
    private const double NegligibleShareOfVariance = 1e-12;

    private readonly double[,] factor = CholeskyFactor(covariance);

    /// <summary>Turns independent standard normal numbers into one draw.</summary>
    public void Transform(ReadOnlySpan<double> normals, Span<double> draw)
    {
        for (int row = 0; row < means.Length; row++)
        {
            draw[row] = means[row];
            for (int column = 0; column <= row; column++)
                draw[row] += factor[row, column] * normals[column];
        }
    }

    // A variable that the earlier ones determine keeps a column of zeros.
    private static double[,] CholeskyFactor(double[,] covariance)
    {
        int size = covariance.GetLength(0);
        var factor = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                if (factor[column, column] > 0)
                    factor[row, column] = Unexplained(row, column) / factor[column, column];
            }

            double ownVariance = Unexplained(row, row);
            if (ownVariance > NegligibleShareOfVariance * covariance[row, row])
                factor[row, row] = Math.Sqrt(ownVariance);
        }

        return factor;

        double Unexplained(int row, int column)
        {
            double rest = covariance[row, column];
            for (int k = 0; k < column; k++)
                rest -= factor[row, k] * factor[column, k];
            return rest;
        }
    }
}
