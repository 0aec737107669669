using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

internal sealed record Outlet(ElementName Place, Term Cost) : BasinNode(Place)
{
    public override string Type => "outlet";

    public override void AddTo(BasinStep step)
    {
        var spilled =
            step.Add(new Arc(Place, WaterUse.Spill, Vertex, null, Term.Unlimited, Cost)).Flow
            + step.Outfalls.GetValueOrDefault(Name, Term.Zero);
        step.Ledger.Cost += Cost * spilled;
        step.Ledger.Spill += spilled;
        step.Ledger.Volume(this, "delivered", spilled);
        step.Show(this, "delivered", spilled);
    }
}
