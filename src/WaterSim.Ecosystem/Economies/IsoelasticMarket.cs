using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Economies;

/// <param name="MaxPrice">Null for <see cref="DefaultCeiling"/> times <paramref name="Price"/>.</param>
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
    public const double DefaultCeiling = 10;

    public override InverseDemand DemandAt(ReadOnlySpan<double> slots, double level)
    {
        double price = Price.At(slots),
            ceiling = MaxPrice?.At(slots) ?? (DefaultCeiling * price);
        return InverseDemand.Isoelastic(
            level * price,
            Quantity.At(slots),
            Elasticity.At(slots),
            level * ceiling,
            Renewables.At(slots)
        );
    }
}
