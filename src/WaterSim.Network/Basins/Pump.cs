using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A rule that opens a link when reservoirs run low, and shuts it when they have recovered.</summary>
internal sealed record Pump(StorageTrigger Trigger, Term StartBelow, Term StopAbove, Term StartCost, Term IdleCost)
{
    /// <summary>Charges any start, and gives 1 if the pump runs in this step, or 0.</summary>
    public Term Run(BasinStep step, Term inService)
    {
        var wasOn = new State();
        var threshold = Term.IfLess(0, wasOn, Term.Max(StartBelow, StopAbove), StartBelow);
        var isOn = inService * Trigger.IfAbove(threshold, then: 0, otherwise: 1);
        wasOn.AfterStep = isOn;

        if (!StartCost.IsZero)
            step.Ledger.Cost += Term.IfLess(wasOn, isOn, StartCost, 0);
        return isOn;
    }
}
