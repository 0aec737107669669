using WaterSim.Network.Allocation;

namespace WaterSim.Network.Basins;

/// <summary>A node or a link.</summary>
internal abstract record Element(ElementName Place)
{
    public string Name => Place.Name;

    public CapitalProject Project { get; init; } = new();

    /// <summary>Adds its arcs, accounts and rules to the step. All the links are added before any node.</summary>
    public abstract void AddTo(BasinStep step);
}
