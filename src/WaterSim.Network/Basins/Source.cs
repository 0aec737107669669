using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>Water that is drawn only when it is wanted, at a cost: a well, an import or a desalination plant.</summary>
internal sealed record Source(ElementName Place, Term Limit, Term Cost) : BasinNode(Place)
{
    public override string Type => "source";

    public Licence? Licence { get; init; }

    public override void AddTo(BasinStep step)
    {
        var available = SwitchedCapacity.Of(Term.Min(Limit, Licence?.Remaining ?? Term.Unlimited), Project.InService);
        var drawn = step.AddArc(new Arc(Place, WaterUse.Draw, From: null, Vertex, available, Cost));
        if (Limit.IsInfinite && !available.IsInfinite)
            step.RequiredAfterAllocation.Add(SwitchedCapacity.RequireFinite(drawn, Place));

        if (!Limit.IsInfinite)
        {
            var isReached = Project.InService * RaisableLimit.IsAt(drawn, Limit);
            step.Limits.Add(new RaisableLimit(Place, "limit", From: null, Vertex, isReached, Cost));
        }

        Licence?.Charge(step, this, drawn, from: null, Vertex, Cost);
        step.Ledger.Cost += Cost * drawn;
        step.Ledger.Drawn += drawn;
        step.Outputs.AddVolume(this, "drawn", drawn);
    }
}
