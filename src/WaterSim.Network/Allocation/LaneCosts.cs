using System.Runtime.CompilerServices;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>One replication's costs, as a <see cref="CostTable"/> last turned them into integers.</summary>
internal sealed class LaneCosts(int points, int varyingCosts)
{
    /// <summary>By breakpoint.</summary>
    public PinnedArray<PointCost> Points { get; } = new(points);

    /// <summary>The varying costs from which those were made, in money.</summary>
    public PinnedArray<double> VaryingMoney { get; } = new(varyingCosts);

    /// <summary>Integer units in one unit of money.</summary>
    public double Scale { get; set; }

    /// <summary>False until a replication's first step.</summary>
    public bool AreSet
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Scale != 0;
    }

    public void Forget() => Scale = 0;

    public void Save(BinaryWriter writer)
    {
        writer.Write(Scale);
        if (!AreSet)
            return;
        writer.Write(Points.Bytes);
        writer.Write(VaryingMoney.Bytes);
    }

    public void Restore(BinaryReader reader)
    {
        Scale = reader.ReadDouble();
        if (!AreSet)
            return;
        reader.ReadExactly(Points.Bytes);
        reader.ReadExactly(VaryingMoney.Bytes);
    }
}
