using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>
/// A power plant on a link. Its head is that at the start of the step, so energy is linear in the step's flow.
/// </summary>
/// <param name="EnergyPerUnit">MWh from one unit of volume.</param>
/// <param name="MaxEnergy">MWh in this step at full power; may be unlimited.</param>
/// <param name="Value">Of one MWh.</param>
/// <param name="FirmEnergy">MWh promised in this step.</param>
/// <param name="FirmEnergyCost">Of each MWh short of that.</param>
internal sealed record Hydropower(Term EnergyPerUnit, Term MaxEnergy, Term Value, Term FirmEnergy, Term FirmEnergyCost)
{
    private const double WaterDensity = 1000,
        Gravity = 9.81,
        JoulesPerMegawattHour = 3.6e9;

    /// <summary>
    /// The flow that gives full power. A plant with a limit on power takes no water while it has no head.
    /// </summary>
    public Term MaxFlow { get; } = MaxEnergy.IsInfinite ? Term.Unlimited : Term.Ratio(MaxEnergy, EnergyPerUnit, 0);

    /// <summary>What a unit through the turbines costs, by flow.</summary>
    public VolumeBand[] Bands =>
        VolumeBand.Overlay(
            VolumeBand.Flat(-Value * EnergyPerUnit),
            VolumeBand.Split(
                FirmEnergy.IsZero ? 0 : Term.Ratio(FirmEnergy, EnergyPerUnit, 0),
                -FirmEnergyCost * EnergyPerUnit,
                0
            )
        );

    /// <param name="head">In metres. Below <paramref name="minimumHead"/> the plant makes nothing.</param>
    public static Term EnergyOf(double cubicMetres, Term head, Term minimumHead, Term efficiency) =>
        WaterDensity
        * Gravity
        * cubicMetres
        / JoulesPerMegawattHour
        * efficiency
        * Term.IfLess(head, minimumHead, 0, head);

    public void Generate(BasinStep step, Link link, Term flow)
    {
        var ledger = step.Ledger;
        var energy = EnergyPerUnit * flow;
        ledger.Energy = (ledger.Energy ?? 0) + energy;
        ledger.Benefit += Value * energy;
        ledger.Generation(link, energy);
        ledger.Money(link, "benefit", Value * energy);
        step.Show(link, "energy", energy);
        if (FirmEnergy.IsZero)
            return;

        var promised = link.Project.InService * FirmEnergy;
        var shortfall = Term.Max(promised - energy, 0);
        ledger.Cost += FirmEnergyCost * shortfall;
        ledger.Target(link, "energy_shortfall", promised, shortfall, "MWh", "energy_");
    }
}
