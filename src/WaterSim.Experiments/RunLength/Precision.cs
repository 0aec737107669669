namespace WaterSim.Experiments.RunLength;

/// <summary>How well a mean is to be known.</summary>
/// <param name="Amount">
/// Half the width of the interval, or its share of the mean if <paramref name="IsRelative"/>.
/// </param>
internal sealed record Precision(double Amount, bool IsRelative, double Confidence)
{
    /// <summary>
    /// The half-width allowed. A share is of the true mean, which may be smaller than the estimate by the half-width
    /// itself.
    /// </summary>
    public double HalfWidthAround(double mean) => IsRelative ? Amount / (1 + Amount) * Math.Abs(mean) : Amount;

    /// <summary>Fishman's Eq. 8b: the length that is needed, before any rounding.</summary>
    /// <param name="errorScale">
    /// His Q² m: the squared half-width times the length, which stays the same as a run grows (Eq. 8a).
    /// </param>
    public double RequiredLength(double errorScale, double mean)
    {
        double halfWidth = HalfWidthAround(mean);
        return errorScale == 0 ? 0 : errorScale / halfWidth / halfWidth;
    }
}
