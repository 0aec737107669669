namespace WaterSim.Core.Random;

/// <summary>Turns one seed into unrelated keys.</summary>
public static class Seeds
{
    /// <summary>
    /// The key for one purpose ("select", "pilot", "audit") and, where it repeats, for its <paramref name="index"/>th
    /// use.
    /// </summary>
    public static ulong Derive(ulong seed, string purpose, long index = 0)
    {
        return Philox.Block(seed, (ulong)index, Fnv1aHash(purpose)).Low;
    }

    // Unlike string.GetHashCode, it is the same in every process.
    private static ulong Fnv1aHash(string text)
    {
        const ulong OffsetBasis = 0xCBF29CE484222325;
        const ulong Prime = 0x100000001B3;

        ulong hash = OffsetBasis;
        foreach (char letter in text)
            hash = (hash ^ letter) * Prime;
        return hash;
    }
}
