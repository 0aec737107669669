using System.Runtime.CompilerServices;
using WaterSim.Ecosystem.Markets;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// What the authority announces in a step, on each path of a block: everybody's offers, allocations and outputs, and
/// the prices.
/// </summary>
internal sealed class Clearing(Conditions conditions, int firms, int markets)
{
    private readonly Offer[] offers = new Offer[conditions.Replicas.Length * firms];
    private readonly double[] amounts = new double[conditions.Replicas.Length * ((4 * firms) + markets)];
    private readonly InverseDemand[] demands = new InverseDemand[conditions.Replicas.Length * markets];

    public Conditions Conditions => conditions;

    /// <summary>The water that there was for the producers.</summary>
    public double[] Offered { get; } = new double[conditions.Replicas.Length];

    /// <summary>Beyond the charge.</summary>
    public double[] WaterPrices { get; } = new double[conditions.Replicas.Length];

    public MarketOutcome this[int path]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var own = amounts.AsSpan(path * ((4 * firms) + markets));
            return new MarketOutcome
            {
                Offers = offers.AsSpan(path * firms, firms),
                Costs = own[..firms],
                Allocations = own.Slice(firms, firms),
                Limits = own.Slice(2 * firms, firms),
                Outputs = own.Slice(3 * firms, firms),
                Prices = own.Slice(4 * firms, markets),
                Demands = demands.AsSpan(path * markets, markets),
            };
        }
    }
}
