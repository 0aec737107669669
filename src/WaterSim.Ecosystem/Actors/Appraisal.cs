using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Markets;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>The expansions open to a producer: 1 to <paramref name="Sizes"/> times <paramref name="Step"/>.</summary>
/// <param name="Committed">Its capacity, with what it is building.</param>
/// <param name="Upkeep">The fixed cost of a unit of capacity in one step.</param>
internal readonly record struct ExpansionOptions(
    double Committed,
    double Step,
    int Sizes,
    double UnitCost,
    double Upkeep,
    double DiscountRate
);

/// <summary>
/// Finds one producer's best expansion, by clearing its market again as it would be today with more capacity.
/// </summary>
internal sealed class Appraisal
{
    private readonly WaterPolicy policy;
    private readonly Market market;
    private readonly int index,
        marketIndex,
        first,
        stepsPerYear;
    private readonly double[] limits,
        outputs,
        allocations;
    private readonly Offer[] offers;

    // Whether its capacity leaves everybody's water as it is. Building then never raises the price, which bounds what
    // it can earn.
    private readonly bool isSeparate;

    public Appraisal(Economy economy, int index)
    {
        (policy, this.index, marketIndex, stepsPerYear) = (
            economy.Policy,
            index,
            economy.Firms[index].Market,
            economy.StepsPerYear
        );
        (market, isSeparate) = (economy.Markets[marketIndex], !policy.FollowsCapacity());
        (first, int rivals) = market.Firms.GetOffsetAndLength(economy.Firms.Length);
        (limits, outputs) = (new double[rivals], new double[rivals]);
        (offers, allocations) = (
            new Offer[isSeparate ? 0 : economy.Firms.Length],
            new double[isSeparate ? 0 : economy.Firms.Length]
        );
    }

    /// <summary>A quick bound on the return of every expansion.</summary>
    public double HighestRoi(in MarketOutcome trade, in ExpansionOptions choice)
    {
        const double AboveRounding = 1 + 1e-12;
        return isSeparate
            ? HighestGain(trade, choice, Today(trade)) / choice.UnitCost * AboveRounding
            : double.PositiveInfinity;
    }

    /// <summary>
    /// The expansion with the largest extra profit a year less interest on its cost; the smallest, if several are
    /// equal.
    /// </summary>
    /// <param name="water">All that the producers were offered.</param>
    public (double Size, double Roi) Best(in MarketOutcome trade, double water, in ExpansionOptions choice)
    {
        trade.Limits[market.Firms].CopyTo(limits);
        trade.Offers[..offers.Length].CopyTo(offers);
        var sales = Today(trade);
        if (choice.Committed > sales.Capacity)
            sales = With(trade, water, choice.Committed, sales.Price);

        double cost = trade.Costs[index],
            before = (sales.Price - cost) * sales.Output,
            interest = choice.DiscountRate * choice.UnitCost;
        (double Size, double Extra, double Net) best = (0, 0, double.NegativeInfinity);
        for (int steps = 1; steps <= choice.Sizes; steps++)
        {
            double size = steps * choice.Step;
            sales = With(trade, water, choice.Committed + size, sales.Price);
            double extra = stepsPerYear * (((sales.Price - cost) * sales.Output) - before - (choice.Upkeep * size)),
                net = extra - (interest * size);
            if (net > best.Net)
                best = (size, extra, net);
            if (isSeparate && HighestGain(trade, choice, sales) <= interest)
                break;
        }

        return (best.Size, best.Extra / (best.Size * choice.UnitCost));
    }

    // The most that one more unit of capacity can add to a year's profit. Idle capacity adds nothing, unless sales are
    // shared by capacity at a ceiling.
    private double HighestGain(in MarketOutcome trade, in ExpansionOptions choice, in Sales sales)
    {
        ref readonly var demand = ref trade.Demands[marketIndex];
        bool isIdle = sales.Output < sales.Capacity && (demand.IsLinear || sales.Price < demand.Ceiling);
        return stepsPerYear * ((isIdle ? 0 : Math.Max(0, sales.Price - trade.Costs[index])) - choice.Upkeep);
    }

    private Sales Today(in MarketOutcome trade) =>
        new(trade.Offers[index].Capacity, trade.Outputs[index], trade.Prices[marketIndex]);

    private Sales With(in MarketOutcome trade, double water, double capacity, double guess)
    {
        var grown = trade.Offers[index] with { Capacity = capacity };
        if (isSeparate)
        {
            limits[index - first] =
                policy.Distribution == DistributionRule.Price ? capacity : grown.Limit(trade.Allocations[index]);
        }
        else
        {
            offers[index] = grown;
            Rationing.Allocate(policy, water, offers, allocations);
            for (int i = 0; i < limits.Length; i++)
                limits[i] = offers[first + i].Limit(allocations[first + i]);
        }

        double price = Competition.Clear(
            trade.Demands[marketIndex],
            market.IsCournot,
            trade.Costs[market.Firms],
            limits,
            outputs,
            guess
        );
        return new Sales(capacity, outputs[index - first], price);
    }

    private readonly record struct Sales(double Capacity, double Output, double Price);
}
