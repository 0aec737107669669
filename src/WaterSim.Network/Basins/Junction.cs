using WaterSim.Network.Allocation;

namespace WaterSim.Network.Basins;

/// <summary>A node where all that enters leaves.</summary>
internal sealed record Junction(ElementName Place) : BasinNode(Place)
{
    public override string Type => "junction";

    public override void AddTo(BasinStep step) { }
}
