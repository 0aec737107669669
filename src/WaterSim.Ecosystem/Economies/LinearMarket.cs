using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Economies;

/// <summary>A market whose price is θ (intercept - slope x quantity), and never below 0.</summary>
internal sealed record LinearMarket(
    string Name,
    Range Firms,
    bool IsCournot,
    Amount Renewables,
    Amount Intercept,
    Amount Slope
) : Market(Name, Firms, IsCournot, Renewables)
{
    public override InverseDemand DemandAt(ReadOnlySpan<double> slots, double level) =>
        InverseDemand.Linear(level * Intercept.At(slots), level * Slope.At(slots), Renewables.At(slots));
}
