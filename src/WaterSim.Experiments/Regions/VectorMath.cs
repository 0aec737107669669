namespace WaterSim.Experiments.Regions;

/// <summary>
/// Arithmetic on points and directions. It goes one coordinate at a time, and so gives the same bits everywhere.
/// </summary>
internal static class VectorMath
{
    public static double[] UnitVector(int dimension, int axis)
    {
        var vector = new double[dimension];
        vector[axis] = 1;
        return vector;
    }

    /// <summary>Adds a multiple of a direction to a point.</summary>
    public static void AddMultiple(Span<double> point, ReadOnlySpan<double> direction, double multiple)
    {
        for (int i = 0; i < point.Length; i++)
            point[i] += multiple * direction[i];
    }

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    public static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>One coordinate, kept between bounds that the caller knows to be in order.</summary>
    public static double Clip(double value, double low, double high)
    {
        if (value < low)
            return low;
        return value > high ? high : value;
    }
}
