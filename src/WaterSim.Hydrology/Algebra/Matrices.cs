namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// The few operations on small matrices that generators need. They are ours because a replication must have the same
/// bits everywhere, and because covariances here may be singular, which MathNet's Cholesky factorisation refuses.
/// </summary>
internal static class Matrices
{
    // Both are relative to the variances on the diagonal.
    private const double NegligiblePivot = 1e-12;
    private const double RoundingTolerance = 1e-6;

    public static double[][] Zero(int rows, int columns)
    {
        var matrix = new double[rows][];
        for (int i = 0; i < rows; i++)
            matrix[i] = new double[columns];
        return matrix;
    }

    public static double[][] Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = Zero(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
                matrix[i][j] = entry(i, j);
        }

        return matrix;
    }

    public static double[][] Identity(int size) => Of(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>Over the length of <paramref name="a"/>, which may be the shorter.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double[][] Product(double[][] a, double[][] b)
    {
        var product = Zero(a.Length, b.Length == 0 ? 0 : b[0].Length);
        for (int i = 0; i < a.Length; i++)
        {
            for (int k = 0; k < b.Length; k++)
            {
                double factor = a[i][k];
                if (factor == 0)
                    continue;
                for (int j = 0; j < b[k].Length; j++)
                    product[i][j] += factor * b[k][j];
            }
        }

        return product;
    }

    /// <summary>A M B', the covariance of Ax with By when M is that of x with y.</summary>
    public static double[][] Sandwich(double[][] a, double[][] middle, double[][] b)
    {
        var left = Product(a, middle);
        var product = Zero(a.Length, b.Length);
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
                product[i][j] = Dot(left[i], b[j]);
        }

        return product;
    }

    /// <summary>
    /// The sum over k of A^k Q B'^k, which solves P = A P B' + Q. Each round doubles the number of terms.
    /// </summary>
    public static double[][] StationaryCovariance(double[][] a, double[][] q, double[][] b)
    {
        const int MaxRounds = 60;
        const double Negligible = 1e-17;
        bool areSame = ReferenceEquals(a, b);
        var sum = q;
        for (int round = 0; round < MaxRounds; round++)
        {
            bool laterTermsMatter = MaxAbs(a) * MaxAbs(b) > Negligible;
            if (!laterTermsMatter)
                break;

            var next = Sandwich(a, sum, b);
            for (int i = 0; i < sum.Length; i++)
            {
                for (int j = 0; j < sum[i].Length; j++)
                    next[i][j] += sum[i][j];
            }

            sum = next;
            a = Product(a, a);
            b = areSame ? a : Product(b, b);
        }

        return sum;
    }

    /// <summary>The largest absolute value of any entry.</summary>
    public static double MaxAbs(double[][] matrix)
    {
        double largest = 0;
        foreach (double[] row in matrix)
        {
            foreach (double entry in row)
                largest = Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }

    /// <summary>
    /// The lower triangle L with L L' equal to a covariance matrix. A variable that the earlier ones determine gets a
    /// zero column.
    /// </summary>
    public static double[][] Cholesky(double[][] covariance)
    {
        var lower = Zero(covariance.Length, covariance.Length);
        for (int i = 0; i < lower.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = covariance[i][j] - Dot(lower[i].AsSpan(0, j), lower[j]);
                if (j < i)
                    lower[i][j] = lower[j][j] > 0 ? rest / lower[j][j] : 0;
                else
                    lower[i][i] = rest > NegligiblePivot * Math.Abs(covariance[i][i]) ? Math.Sqrt(rest) : 0;
            }
        }

        return lower;
    }

    /// <summary>Whether a matrix is symmetric and positive semidefinite, but for rounding.</summary>
    public static bool IsCovariance(double[][] matrix)
    {
        var lower = Cholesky(matrix);
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < matrix.Length; j++)
            {
                double error = Math.Abs(Dot(lower[i], lower[j]) - matrix[i][j]);
                bool isReproduced = error <= RoundingTolerance * Math.Sqrt(matrix[i][i] * matrix[j][j]);
                if (!isReproduced)
                    return false;
            }
        }

        return true;
    }

    /// <summary>Replaces x with L x, which gives independent variables of variance 1 the covariance L L'.</summary>
    public static void MultiplyByLower(double[][] lower, Span<double> x)
    {
        for (int i = lower.Length - 1; i >= 0; i--)
            x[i] = Dot(x[..(i + 1)], lower[i]);
    }

    /// <summary>Replaces b with the solution of L L' x = b. Variables with a zero column get 0.</summary>
    private static void Solve(double[][] lower, Span<double> b)
    {
        for (int i = 0; i < lower.Length; i++)
            b[i] = lower[i][i] > 0 ? (b[i] - Dot(b[..i], lower[i])) / lower[i][i] : 0;

        for (int i = lower.Length - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < lower.Length; j++)
                b[i] -= lower[j][i] * b[j];
            b[i] = lower[i][i] > 0 ? b[i] / lower[i][i] : 0;
        }
    }

    /// <summary>The inverse of a positive definite matrix; null for any other.</summary>
    public static double[][]? Inverse(double[][] matrix)
    {
        var lower = Cholesky(matrix);
        var inverse = Identity(matrix.Length);
        for (int i = 0; i < matrix.Length; i++)
        {
            if (lower[i][i] == 0)
                return null;
            Solve(lower, inverse[i]);
        }

        return inverse;
    }
}
