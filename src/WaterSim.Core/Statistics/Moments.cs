using System.Text.Json.Serialization;

namespace WaterSim.Core.Statistics;

/// <summary>
/// A sample's count, mean, and sums of squared and cubed deviations, kept in one pass. Checkpoints store it, so its
/// form is fixed.
/// </summary>
internal readonly record struct Moments(long Count, double Mean, double Squares, double Cubes)
{
    /// <summary>With divisor n - 1; zero for fewer than two values.</summary>
    [JsonIgnore]
    public double Variance => Count > 1 ? Squares / (Count - 1) : 0;

    [JsonIgnore]
    public double Skewness => Squares > 0 ? Math.Sqrt(Count) * Cubes / (Squares * Math.Sqrt(Squares)) : 0;

    /// <summary>True if the values differ by rounding at most.</summary>
    [JsonIgnore]
    public bool IsConstant => Math.Sqrt(Variance) <= 1e-11 * Math.Abs(Mean);

    public static Moments Of(ReadOnlySpan<double> values)
    {
        var moments = default(Moments);
        foreach (double value in values)
            moments = moments.Add(value);
        return moments;
    }

    public Moments Add(double value)
    {
        double gap = value - Mean,
            shift = gap / (Count + 1),
            spread = gap * shift * Count;
        return new(
            Count + 1,
            Mean + shift,
            Squares + spread,
            Cubes + (shift * ((spread * (Count - 1)) - (3 * Squares)))
        );
    }

    /// <summary>Both samples as one. Rounding depends on the order, so merge in a fixed one.</summary>
    public Moments Merge(Moments other)
    {
        if (Count == 0 || other.Count == 0)
            return Count == 0 ? other : this;

        double a = Count,
            b = other.Count,
            gap = other.Mean - Mean,
            shift = gap / (a + b),
            spread = gap * shift * a * b;
        return new(
            Count + other.Count,
            Mean + (shift * b),
            Squares + other.Squares + spread,
            Cubes + other.Cubes + (shift * ((spread * (a - b)) + (3 * ((a * other.Squares) - (b * Squares)))))
        );
    }
}
