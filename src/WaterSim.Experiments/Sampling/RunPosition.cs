namespace WaterSim.Experiments.Sampling;

/// <summary>Where a long run stands.</summary>
/// <param name="Year">Years completed since the warm-up; <see cref="InWarmup"/> until that is over.</param>
/// <param name="Saved">The run's state; null before its first step.</param>
internal sealed record RunPosition(long Year, byte[]? Saved)
{
    public const long InWarmup = -1;

    public static RunPosition Start { get; } = new(InWarmup, null);
}
