using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Markets;

namespace WaterSim.Ecosystem.Water;

/// <summary>
/// One path's part of a step's allocations and prices: the producers' entries, and then the markets'.
/// </summary>
internal readonly ref struct MarketOutcome
{
    public required Span<Offer> Offers { get; init; }

    /// <summary>Of a unit of output, with its water at the going price.</summary>
    public required Span<double> Costs { get; init; }

    /// <summary>The water that each may take. Under a price, what it buys, which is negative if it sells.</summary>
    public required Span<double> Allocations { get; init; }

    /// <summary>What each can make with that.</summary>
    public required Span<double> Limits { get; init; }

    public required Span<double> Outputs { get; init; }

    public required Span<InverseDemand> Demands { get; init; }

    public required Span<double> Prices { get; init; }

    /// <summary>The water that a producer's output uses.</summary>
    public double Use(int firm) => Outputs[firm] * Offers[firm].WaterPerUnit;

    /// <summary>What a producer does take. The rest of its allocation stays with the authority.</summary>
    public double Taken(int firm) => Math.Min(Allocations[firm], Offers[firm].Claim(Use(firm)));

    /// <summary>Whether a producer would make more at this price if it had the water.</summary>
    public bool IsHeldBackByWater(int firm, double price) =>
        Outputs[firm] == Limits[firm] && Limits[firm] < Offers[firm].Capacity && price > Costs[firm];

    /// <summary>Finds every market's outputs and price.</summary>
    public void Clear(Market[] markets, double waterPrice)
    {
        for (int firm = 0; firm < Offers.Length; firm++)
            Costs[firm] = Offers[firm].Cost + (waterPrice * Offers[firm].WaterPerUnit);

        for (int i = 0; i < markets.Length; i++)
        {
            var firms = markets[i].Firms;
            double guess = Demands[i].Ceiling / 2;
            Prices[i] = Competition.Clear(
                Demands[i],
                markets[i].IsCournot,
                Costs[firms],
                Limits[firms],
                Outputs[firms],
                guess
            );
        }
    }
}
