using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Algebra;

/// <summary>
/// Expectations over a standard normal variable, by the midpoint rule, which copes with the kinks and jumps of a dry
/// river.
/// </summary>
internal static class NormalGrid
{
    public const int Size = 640;
    private const double Reach = 8;

    public static double[] Points { get; } = MakePoints();

    /// <summary>They sum to 1.</summary>
    public static double[] Weights { get; } = MakeWeights();

    /// <summary>
    /// The mean, standard deviation, skewness and kurtosis of a function, from its values at <see cref="Points"/>.
    /// </summary>
    public static (double Mean, double Sd, double Skew, double Kurtosis) Moments(ReadOnlySpan<double> values)
    {
        double mean = Matrices.Dot(values, Weights),
            second = 0,
            third = 0,
            fourth = 0;
        for (int i = 0; i < Size; i++)
        {
            double gap = values[i] - mean,
                square = Weights[i] * gap * gap;
            second += square;
            third += square * gap;
            fourth += square * gap * gap;
        }

        double sd = Math.Sqrt(second);
        return (mean, sd, third / (second * sd), fourth / (second * second));
    }

    private static double[] MakePoints()
    {
        double[] points = new double[Size];
        for (int i = 0; i < Size; i++)
            points[i] = Reach * (((2.0 * i) + 1 - Size) / Size);
        return points;
    }

    private static double[] MakeWeights()
    {
        double[] weights = Array.ConvertAll(Points, z => PortableMath.Exp(-z * z / 2));
        double total = 0;
        foreach (double weight in weights)
            total += weight;
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
