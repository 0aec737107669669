using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>Where water leaves the basin, in any amount. What it takes is the spill.</summary>
internal sealed record Outlet(ElementName Place, Term Cost) : BasinNode(Place)
{
    public override string Type => "outlet";

    public override void AddTo(BasinStep step)
    {
        var allocated = step.AddArc(new Arc(Place, WaterUse.Spill, Vertex, To: null, Term.Unlimited, Cost));
        var spilled = allocated + step.Outfalls.GetValueOrDefault(Name, Term.Zero);
        step.Ledger.Cost += Cost * spilled;
        step.Ledger.Spill += spilled;
        step.Outputs.AddVolume(this, "delivered", spilled);
        step.AddColumn(this, "delivered", spilled);
    }
}
