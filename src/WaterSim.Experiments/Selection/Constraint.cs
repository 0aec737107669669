namespace WaterSim.Experiments.Selection;

/// <summary>
/// A limit on an output's mean. A mean within <paramref name="Tolerance"/> of the limit may be judged either way.
/// </summary>
internal sealed record Constraint(int Output, double Limit, bool AtLeast, double Tolerance)
{
    /// <summary>Positive if the constraint is met.</summary>
    public double Slack(double mean) => AtLeast ? mean - Limit : Limit - mean;
}
