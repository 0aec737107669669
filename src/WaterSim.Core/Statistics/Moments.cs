using System.Text.Json.Serialization;

namespace WaterSim.Core.Statistics;

/// <summary>
/// A sample's count, mean, and sums of squared and cubed deviations, kept in one pass. Checkpoints store it, so its
/// form is fixed. The updates follow Pébay, "Formulas for Robust, One-Pass Parallel Computation of Covariances and
/// Arbitrary-Order Statistical Moments".
/// </summary>
internal readonly record struct Moments(long Count, double Mean, double Squares, double Cubes)
{
    private const double RelativeRounding = 1e-11;

    /// <summary>With divisor n - 1; zero for fewer than two values.</summary>
    [JsonIgnore]
    public double Variance => Count > 1 ? Squares / (Count - 1) : 0;

    [JsonIgnore]
    public double Skewness => Squares > 0 ? Math.Sqrt(Count) * Cubes / (Squares * Math.Sqrt(Squares)) : 0;

    /// <summary>True if the values differ by rounding at most.</summary>
    [JsonIgnore]
    public bool IsConstant => Math.Sqrt(Variance) <= RelativeRounding * Math.Abs(Mean);

    public static Moments Of(ReadOnlySpan<double> values)
    {
        var moments = default(Moments);
        foreach (double value in values)
            moments = moments.Add(value);
        return moments;
    }

    public Moments Add(double value)
    {
        double deviation = value - Mean;
        double shift = deviation / (Count + 1);
        double addedSquares = deviation * shift * Count;
        double addedCubes = shift * ((addedSquares * (Count - 1)) - (3 * Squares));
        return new(Count + 1, Mean + shift, Squares + addedSquares, Cubes + addedCubes);
    }

    /// <summary>Both samples as one. Rounding depends on the order, so merge in a fixed one.</summary>
    public Moments Merge(Moments other)
    {
        if (Count == 0)
            return other;
        if (other.Count == 0)
            return this;

        double n1 = Count;
        double n2 = other.Count;
        double gap = other.Mean - Mean;
        double shift = gap / (n1 + n2);
        double addedSquares = gap * shift * n1 * n2;
        double addedCubes = shift * ((addedSquares * (n1 - n2)) + (3 * ((n1 * other.Squares) - (n2 * Squares))));
        return new(
            Count + other.Count,
            Mean + (shift * n2),
            Squares + other.Squares + addedSquares,
            Cubes + other.Cubes + addedCubes
        );
    }
}
