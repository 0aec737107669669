using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A rule that opens a link when reservoirs run low, and shuts it when they have recovered.</summary>
internal sealed record Pump(StorageTrigger Watch, Term StartBelow, Term StopAbove, Term StartCost, Term IdleCost)
{
    /// <summary>1 if the pump runs in this step, or 0.</summary>
    public Term Run(BasinStep step, Term inService)
    {
        var wasOn = new State();
        var on = wasOn.AfterStep =
            inService * Watch.IfAbove(Term.IfLess(0, wasOn, Term.Max(StartBelow, StopAbove), StartBelow), 0, 1);
        step.Ledger.Cost += StartCost.IsZero ? 0 : Term.IfLess(wasOn, on, StartCost, 0);
        return on;
    }
}
