using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// Expectations over a standard normal variable, by the midpoint rule, which copes with the kinks and jumps of a dry
/// river.
/// </summary>
internal static class NormalGrid
{
    private const int Size = 640;
    private const double MaxScore = 8;

    public static double[] Points { get; } = MakePoints();

    /// <summary>The probability of each point. They sum to 1.</summary>
    public static double[] Weights { get; } = MakeWeights();

    /// <summary>The moments of a function of the variable, from its values at <see cref="Points"/>.</summary>
    public static DistributionMoments Moments(ReadOnlySpan<double> values)
    {
        double mean = Matrices.Dot(values, Weights);
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int i = 0; i < Size; i++)
        {
            double departure = values[i] - mean;
            double weightedSquare = Weights[i] * departure * departure;
            second += weightedSquare;
            third += weightedSquare * departure;
            fourth += weightedSquare * departure * departure;
        }

        double sd = Math.Sqrt(second);
        return new DistributionMoments(mean, sd, Skew: third / (second * sd), Kurtosis: fourth / (second * second));
    }

    private static double[] MakePoints()
    {
        double[] points = new double[Size];
        for (int i = 0; i < Size; i++)
            points[i] = MaxScore * (((2.0 * i) + 1 - Size) / Size);
        return points;
    }

    private static double[] MakeWeights()
    {
        double[] densities = Array.ConvertAll(Points, z => PortableMath.Exp(-z * z / 2));
        double total = 0;
        foreach (double density in densities)
            total += density;
        return Array.ConvertAll(densities, density => density / total);
    }
}
