using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>How costs and benefits are turned into present values.</summary>
/// <param name="Horizon">The years over which they count.</param>
/// <param name="YearByYear">Discounts each simulated year's own amounts, in place of the mean of all years.</param>
internal sealed record Economics(Term DiscountRate, long Horizon, bool YearByYear);
