using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Economies;

/// <summary>Where some producers sell one good.</summary>
/// <param name="Firms">Its producers, among <see cref="Economy.Firms"/>.</param>
/// <param name="Renewables">Supply that costs nothing and takes no water.</param>
internal abstract record Market(string Name, Range Firms, bool IsCournot, Amount Renewables)
{
    /// <param name="level">The uncertain level of demand, θ, which multiplies every price.</param>
    public abstract InverseDemand DemandAt(ReadOnlySpan<double> slots, double level);
}
