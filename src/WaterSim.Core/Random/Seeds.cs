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
        // FNV-1a, because string.GetHashCode differs between processes.
        ulong name = 0xCBF29CE484222325;
        foreach (char letter in purpose)
            name = (name ^ letter) * 0x100000001B3;
        return Philox.Block(seed, (ulong)index, name).Low;
    }
}
