using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Economies;

/// <summary>A market whose demand has a constant elasticity, and passes through a price and a quantity.</summary>
/// <param name="MaxPrice">Null for <see cref="DefaultMaxPriceRatio"/> times <paramref name="Price"/>.</param>
internal sealed record IsoelasticMarket(
    string Name,
    Range Firms,
    bool IsCournot,
    Amount Renewables,
    Amount Price,
    Amount Quantity,
    Amount Elasticity,
    Amount? MaxPrice
) : Market(Name, Firms, IsCournot, Renewables)
{
    public const double DefaultMaxPriceRatio = 10;

    public override InverseDemand DemandAt(ReadOnlySpan<double> slots, double level)
    {
        double price = Price.At(slots);
        double ceiling = MaxPrice?.At(slots) ?? (DefaultMaxPriceRatio * price);
        return InverseDemand.Isoelastic(
            level * price,
            Quantity.At(slots),
            Elasticity.At(slots),
            level * ceiling,
            Renewables.At(slots)
        );
    }
}
