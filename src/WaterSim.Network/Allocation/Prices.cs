using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>One replication's costs, as a <see cref="CostTable"/> last turned them into integers.</summary>
internal sealed class Prices(int points, int varyingCosts)
{
    /// <summary>For each breakpoint, the cost of a unit up from it and down from it.</summary>
    public PinnedArray<long> PointCosts { get; } = new(2 * points);

    /// <summary>The varying costs, in money.</summary>
    public PinnedArray<double> Priced { get; } = new(varyingCosts);

    /// <summary>Integer units in one unit of money; 0 until the first step.</summary>
    public double Scale { get; set; }

    /// <summary>False before the first step, when a solver has nothing more to save.</summary>
    public bool Save(BinaryWriter writer)
    {
        writer.Write(Scale);
        if (Scale == 0)
            return false;
        writer.Write(PointCosts.Bytes);
        writer.Write(Priced.Bytes);
        return true;
    }

    public bool Restore(BinaryReader reader)
    {
        Scale = reader.ReadDouble();
        if (Scale == 0)
            return false;
        reader.ReadExactly(PointCosts.Bytes);
        reader.ReadExactly(Priced.Bytes);
        return true;
    }
}
