using System.Runtime.CompilerServices;
using WaterSim.Core.Models;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Markets;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>What every actor observes at the start of a step, on each path of a block.</summary>
internal sealed class Conditions(ConditionSlots slots, int capacity)
{
    private readonly double[] values = new double[capacity * slots.Count];
    private readonly int width = slots.Count;

    public int Step { get; set; }

    /// <summary>How many paths are in use.</summary>
    public int Paths { get; set; }

    /// <summary>Each path's parameters and streams, by which a fault is reported.</summary>
    public Replica[] Replicas { get; } = new Replica[capacity];

    public Span<double> this[int path] => values.AsSpan(path * width, width);
}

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

/// <summary>What a producer earned in a step on one path, and what it spent on expansion.</summary>
internal readonly record struct Cash(double Profit, double Investment);
