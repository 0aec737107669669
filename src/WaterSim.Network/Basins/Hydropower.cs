using WaterSim.Network.Accounts;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>
/// A power plant on a link. Its head is that at the start of the step, so energy is linear in the step's flow.
/// </summary>
/// <param name="EnergyPerUnit">MWh from one unit of volume.</param>
/// <param name="MaxEnergy">MWh in this step at full power; may be unlimited.</param>
/// <param name="Value">Of one MWh.</param>
/// <param name="FirmEnergy">MWh that it is meant to make in this step.</param>
/// <param name="FirmEnergyCost">Of each MWh short of that.</param>
internal sealed record Hydropower(Term EnergyPerUnit, Term MaxEnergy, Term Value, Term FirmEnergy, Term FirmEnergyCost)
{
    private const double WaterDensity = 1000;
    private const double Gravity = 9.81;
    private const double JoulesPerMegawattHour = 3.6e9;

    /// <summary>
    /// The flow that gives full power. A plant with a limit on power takes no water while it has no head.
    /// </summary>
    public Term MaxFlow { get; } = MaxEnergy.IsInfinite ? Term.Unlimited : Term.Ratio(MaxEnergy, EnergyPerUnit, 0);

    /// <summary>The MWh from a volume of water.</summary>
    /// <param name="head">In metres. Below <paramref name="minimumHead"/> the plant makes nothing.</param>
    public static Term EnergyOf(double cubicMetres, Term head, Term minimumHead, Term efficiency)
    {
        double energyPerMetre = WaterDensity * Gravity * cubicMetres / JoulesPerMegawattHour;
        var usableHead = Term.IfLess(head, minimumHead, 0, head);
        return energyPerMetre * efficiency * usableHead;
    }

    /// <summary>
    /// What a unit through the turbines costs, by flow: minus what it earns, and the penalty it saves.
    /// </summary>
    public VolumeBand[] CostsByFlow()
    {
        var earnings = VolumeBand.Flat(-Value * EnergyPerUnit);
        var firmFlow = FirmEnergy.IsZero ? 0 : Term.Ratio(FirmEnergy, EnergyPerUnit, 0);
        var savings = VolumeBand.Split(firmFlow, below: -FirmEnergyCost * EnergyPerUnit, above: 0);
        return VolumeBand.Overlay(earnings, savings);
    }

    public void Account(BasinStep step, Link link, Term flow)
    {
        var energy = EnergyPerUnit * flow;
        var benefit = Value * energy;
        step.Ledger.Energy = (step.Ledger.Energy ?? 0) + energy;
        step.Ledger.Benefit += benefit;
        step.Outputs.AddEnergy($"{link.Name}.", energy);
        step.Outputs.AddMoney(link, "benefit", benefit);
        step.AddColumn(link, "energy", energy);
        if (FirmEnergy.IsZero)
            return;

        var target = link.Project.InService * FirmEnergy;
        var shortfall = Term.Max(target - energy, 0);
        step.Ledger.Cost += FirmEnergyCost * shortfall;
        step.Outputs.AddReported($"{link.Name}.energy_shortfall", "MWh a year", () => step.Clock.PerYear(shortfall));
        step.Outputs.AddReliability($"{link.Name}.energy_reliability", DemandService.Of(target, shortfall));
    }
}
