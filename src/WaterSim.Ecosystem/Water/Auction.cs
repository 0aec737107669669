using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Water;

/// <summary>
/// Sells water at the lowest price at which it is enough. What producers would release of their own water is sold with
/// the authority's.
/// </summary>
internal static class Auction
{
    private const int Bisections = 50;

    /// <summary>Completes an outcome whose offers and demands are in, and returns the price of water.</summary>
    public static double Hold(in MarketOutcome outcome, Market[] markets, double water)
    {
        double supply = water;
        for (int firm = 0; firm < outcome.Offers.Length; firm++)
        {
            supply += outcome.Offers[firm].Usable(allocation: 0);
            outcome.Limits[firm] = outcome.Offers[firm].Capacity;
        }

        double wantedIfFree = WaterWantedAt(0, outcome, markets);
        double price = wantedIfFree > supply ? ClearingPrice(outcome, markets, supply) : 0;

        // A producer buys what it uses, less what is sold of its own water.
        double shareSold = wantedIfFree < supply ? wantedIfFree / supply : 1;
        for (int firm = 0; firm < outcome.Offers.Length; firm++)
            outcome.Allocations[firm] = outcome.Use(firm) - (shareSold * outcome.Offers[firm].Usable(allocation: 0));
        return price;
    }

    /// <summary>Also sets the outputs, so that they use exactly the supply.</summary>
    private static double ClearingPrice(in MarketOutcome outcome, Market[] markets, double supply)
    {
        double low = 0;
        double high = ProhibitivePrice(outcome, markets);
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            if (WaterWantedAt(middle, outcome, markets) > supply)
                low = middle;
            else
                high = middle;
        }

        // A price taker's use jumps at the price at which it breaks even, so the outputs on either side are mixed.
        Span<double> outputsAtLow = stackalloc double[outcome.Outputs.Length];
        double wantedAtLow = WaterWantedAt(low, outcome, markets);
        outcome.Outputs.CopyTo(outputsAtLow);
        double wantedAtHigh = WaterWantedAt(high, outcome, markets);
        double weightOfLow = (supply - wantedAtHigh) / (wantedAtLow - wantedAtHigh);
        for (int firm = 0; firm < outputsAtLow.Length; firm++)
            outcome.Outputs[firm] += weightOfLow * (outputsAtLow[firm] - outcome.Outputs[firm]);
        return high;
    }

    /// <summary>A price of water at which nobody would use any: twice the most that a unit of it could earn.</summary>
    private static double ProhibitivePrice(in MarketOutcome outcome, Market[] markets)
    {
        double price = 0;
        for (int market = 0; market < markets.Length; market++)
        {
            foreach (ref readonly var offer in outcome.Offers[markets[market].Firms])
            {
                if (offer.WaterPerUnit > 0)
                    price = Math.Max(price, 2 * outcome.Demands[market].Ceiling / offer.WaterPerUnit);
            }
        }

        return price;
    }

    /// <summary>Clears every market at a price of water, and adds up what the producers then use.</summary>
    private static double WaterWantedAt(double price, in MarketOutcome outcome, Market[] markets)
    {
        outcome.Clear(markets, price);
        double use = 0;
        for (int firm = 0; firm < outcome.Offers.Length; firm++)
            use += outcome.Use(firm);
        return use;
    }
}
