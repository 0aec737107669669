using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>Water that enters whether it is wanted or not. A negative flow counts as 0.</summary>
internal sealed record Inflow(ElementName Place, Term Flow) : BasinNode(Place)
{
    public override string Type => "inflow";

    public override void AddTo(BasinStep step)
    {
        var entering = Term.Max(Flow, 0);
        Vertex.Supply += entering;
        step.RawInflows.Add((Place, Flow));
        step.Ledger.Inflow += entering;
        step.Outputs.AddVolume(this, "inflow", entering);
    }
}
