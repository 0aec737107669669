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

    public double Use(int firm) => Outputs[firm] * Offers[firm].WaterPerUnit;

    /// <summary>What a producer does take. The rest of its allocation stays with the authority.</summary>
    public double Taken(int firm) => Math.Min(Allocations[firm], Offers[firm].Claim(Use(firm)));

    /// <summary>Finds every market's outputs and price.</summary>
    public void Clear(Market[] markets, double waterPrice)
    {
        for (int i = 0; i < Offers.Length; i++)
            Costs[i] = Offers[i].Cost + (waterPrice * Offers[i].WaterPerUnit);
        for (int m = 0; m < markets.Length; m++)
        {
            var firms = markets[m].Firms;
            Prices[m] = Competition.Clear(
                Demands[m],
                markets[m].IsCournot,
                Costs[firms],
                Limits[firms],
                Outputs[firms],
                Demands[m].Ceiling / 2
            );
        }
    }
}
