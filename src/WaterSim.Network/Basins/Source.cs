using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

internal sealed record Source(ElementName Place, Term Limit, Term Cost) : BasinNode(Place)
{
    public override string Type => "source";

    public Licence? Licence { get; init; }

    public override void AddTo(BasinStep step)
    {
        var limit = CapitalProject.Switch(Term.Min(Limit, Licence?.Remaining ?? Term.Unlimited), Project.InService);
        var drawn = BasinStep.FlowOf(step.Add(new Arc(Place, WaterUse.Draw, null, Vertex, limit, Cost)));
        if (Limit.IsInfinite && !limit.IsInfinite)
            step.AfterAllocation.Add(CapitalProject.Finite(drawn, Place));
        if (!Limit.IsInfinite)
            step.Limits.Add(
                new Limit(Place, "limit", null, Vertex, Project.InService * Basins.Limit.IsAt(drawn, Limit), Cost)
            );
        Licence?.Charge(step, this, drawn, null, Vertex, Cost);
        step.Ledger.Cost += Cost * drawn;
        step.Ledger.Drawn += drawn;
        step.Ledger.Volume(this, "drawn", drawn);
    }
}
