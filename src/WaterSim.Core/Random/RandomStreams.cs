namespace WaterSim.Core.Random;

/// <summary>
/// The random numbers of one replication. Each has an address (key, alternative, replication, channel, position)
/// and is a pure function of it, so any part can be drawn anywhere, in any order, twice.
/// </summary>
/// <param name="Key">The seed and the purpose, from <see cref="Seeds.Derive"/>.</param>
/// <param name="Alternative">Below 2^24 - 1.</param>
/// <param name="Replication">Below 2^40.</param>
/// <param name="Common">Whether all alternatives share the numbers of <see cref="Stream"/>.</param>
public readonly record struct RandomStreams(ulong Key, int Alternative, long Replication, bool Common = false)
{
    // The low bits of each half of Philox's counter: the replication in one, and the block in the other.
    private const int CountLength = 40;

    // Alternatives own their streams under the numbers from 1.
    private const int CommonOwner = 0;

    /// <summary>One source of randomness, such as a site's innovations. Channels run from 0 to 2^24 - 1.</summary>
    public RandomStream Stream(int channel) => Common ? At(CommonOwner, channel) : Own(channel);

    /// <summary>A stream that no other alternative shares, even under common random numbers.</summary>
    public RandomStream Own(int channel) => At(Alternative + 1, channel);

    private RandomStream At(int owner, int channel) =>
        new(Key, ((ulong)owner << CountLength) | (ulong)Replication, (ulong)channel << CountLength);
}
