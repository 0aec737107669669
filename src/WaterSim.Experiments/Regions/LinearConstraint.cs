namespace WaterSim.Experiments.Regions;

/// <summary>The points whose weighted sum is at most <paramref name="Limit"/>, or equal to it.</summary>
internal sealed record LinearConstraint(double[] Weights, double Limit, bool IsEquality)
{
    /// <summary>A point's weighted sum less the limit.</summary>
    public double Excess(ReadOnlySpan<double> point)
    {
        double sum = -Limit;
        for (int i = 0; i < point.Length; i++)
            sum += Weights[i] * point[i];
        return sum;
    }

    /// <summary>Positive if the point breaks the constraint.</summary>
    public double Violation(ReadOnlySpan<double> point) => IsEquality ? Math.Abs(Excess(point)) : Excess(point);
}
