using WaterSim.Network.Allocation;

namespace WaterSim.Network.Basins;

/// <summary>A place in a basin where links meet and water balances.</summary>
internal abstract record BasinNode(ElementName Place) : Element(Place)
{
    /// <summary>The node's <c>type</c> in a study.</summary>
    public abstract string Type { get; }

    public Vertex Vertex { get; } = new(Place);
}
