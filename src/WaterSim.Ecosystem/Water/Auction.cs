using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Water;

/// <summary>
/// Sells water at the lowest price at which it is enough. What producers would release of their own water is sold with
/// the authority's.
/// </summary>
internal static class Auction
{
    private const int Halvings = 50;

    /// <summary>Completes a trade whose offers and demands are in, and returns the price of water.</summary>
    public static double Hold(in MarketOutcome trade, Market[] markets, double water)
    {
        int count = trade.Offers.Length;
        double supply = water,
            dearest = 0;
        foreach (ref readonly var offer in trade.Offers)
            supply += offer.Usable(0);
        for (int m = 0; m < markets.Length; m++)
        {
            foreach (ref readonly var offer in trade.Offers[markets[m].Firms])
                dearest =
                    offer.WaterPerUnit > 0
                        ? Math.Max(dearest, 2 * trade.Demands[m].Ceiling / offer.WaterPerUnit)
                        : dearest;
        }

        for (int i = 0; i < count; i++)
            trade.Limits[i] = trade.Offers[i].Capacity;
        double wanted = Wanted(trade, markets, 0),
            price = wanted > supply ? Ration(trade, markets, supply, dearest) : 0;
        double sold = wanted < supply ? wanted / supply : 1;
        for (int i = 0; i < count; i++)
            trade.Allocations[i] = trade.Use(i) - (sold * trade.Offers[i].Usable(0));
        return price;
    }

    private static double Ration(in MarketOutcome trade, Market[] markets, double supply, double high)
    {
        double low = 0;
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = Wanted(trade, markets, middle) > supply ? (middle, high) : (low, middle);
        }

        // A price taker's use jumps at the price at which it breaks even, so the outputs on either side are mixed to
        // use exactly the supply.
        Span<double> below = stackalloc double[trade.Outputs.Length];
        double more = Wanted(trade, markets, low);
        trade.Outputs.CopyTo(below);
        double less = Wanted(trade, markets, high),
            mix = (supply - less) / (more - less);
        for (int i = 0; i < below.Length; i++)
            trade.Outputs[i] += mix * (below[i] - trade.Outputs[i]);
        return high;
    }

    private static double Wanted(in MarketOutcome trade, Market[] markets, double price)
    {
        trade.Clear(markets, price);
        double use = 0;
        for (int i = 0; i < trade.Offers.Length; i++)
            use += trade.Use(i);
        return use;
    }
}
