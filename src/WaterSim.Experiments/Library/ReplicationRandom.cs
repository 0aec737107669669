using WaterSim.Core.Random;

namespace WaterSim.Experiments.Library;

/// <summary>
/// One replication's random numbers. Pass it to anything that takes a <see cref="Random"/>, and do not keep it past the
/// replication.
/// </summary>
public sealed class ReplicationRandom : Random
{
    private RandomStream stream;
    private long position;

    internal ReplicationRandom()
        : base(Seed: 0) { }

    /// <summary>A standard normal number.</summary>
    public double NextNormal() => stream.Normal(position++);

    // The base class draws these three from its own generator, and all others from these and Sample.

    /// <inheritdoc/>
    public override int Next() => Next(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        long range = (long)maxValue - minValue;
        return (int)(minValue + (long)(Sample() * range));
    }

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        NextBytes(buffer.AsSpan());
    }

    internal void Restart(RandomStream next)
    {
        stream = next;
        position = 0;
    }

    /// <inheritdoc/>
    protected override double Sample() => stream.Uniform(position++);
}
