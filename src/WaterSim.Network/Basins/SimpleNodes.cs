using WaterSim.Network.Allocation;
using WaterSim.Network.Programs;

namespace WaterSim.Network.Basins;

internal sealed record Junction(ElementName Place) : BasinNode(Place)
{
    public override string Type => "junction";

    public override void AddTo(BasinStep step) { }
}

internal sealed record Inflow(ElementName Place, Term Flow) : BasinNode(Place)
{
    public override string Type => "inflow";

    public override void AddTo(BasinStep step)
    {
        var entering = Term.Max(Flow, 0);
        Vertex.Supply += entering;
        step.RawInflows.Add((Place, Flow));
        step.Ledger.Inflow += entering;
        step.Ledger.Volume(this, "inflow", entering);
    }
}

internal sealed record Source(ElementName Place, Term Limit, Term Cost) : BasinNode(Place)
{
    public override string Type => "source";

    public Licence? Licence { get; init; }

    public override void AddTo(BasinStep step)
    {
        var limit = CapitalProject.Switch(Term.Min(Limit, Licence?.Remaining ?? Term.Unlimited), Works.InService);
        var drawn = BasinStep.FlowOf(step.Add(new Arc(Place, WaterUse.Draw, null, Vertex, limit, Cost)));
        if (Limit.IsInfinite && !limit.IsInfinite)
            step.AfterAllocation.Add(CapitalProject.Finite(drawn, Place));
        if (!Limit.IsInfinite)
            step.Limits.Add(
                new Limit(Place, "limit", null, Vertex, Works.InService * Basins.Limit.IsAt(drawn, Limit), Cost)
            );
        Licence?.Charge(step, this, drawn, null, Vertex, Cost);
        step.Ledger.Cost += Cost * drawn;
        step.Ledger.Drawn += drawn;
        step.Ledger.Volume(this, "drawn", drawn);
    }
}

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
