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
    // Costs, allocations, limits and outputs.
    private const int NumbersPerFirm = 4;

    // Each has a row for every path.
    private readonly Offer[] offers = new Offer[conditions.Replicas.Length * firms];
    private readonly double[] numbers = new double[conditions.Replicas.Length * ((NumbersPerFirm * firms) + markets)];
    private readonly InverseDemand[] demands = new InverseDemand[conditions.Replicas.Length * markets];

    public Conditions Conditions => conditions;

    /// <summary>By path, the water that there was for the producers.</summary>
    public double[] Offered { get; } = new double[conditions.Replicas.Length];

    /// <summary>By path, beyond the charge.</summary>
    public double[] WaterPrices { get; } = new double[conditions.Replicas.Length];

    public MarketOutcome this[int path]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var row = numbers.AsSpan(path * ((NumbersPerFirm * firms) + markets));
            return new MarketOutcome
            {
                Offers = offers.AsSpan(path * firms, firms),
                Costs = row[..firms],
                Allocations = row.Slice(firms, firms),
                Limits = row.Slice(2 * firms, firms),
                Outputs = row.Slice(3 * firms, firms),
                Prices = row.Slice(NumbersPerFirm * firms, markets),
                Demands = demands.AsSpan(path * markets, markets),
            };
        }
    }
}
