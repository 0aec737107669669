using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Markets;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// Finds one producer's best expansion, by clearing its market again as it would be today with more capacity.
/// </summary>
internal sealed class Appraisal
{
    private readonly WaterPolicy policy;
    private readonly Market market;
    private readonly int marketIndex;
    private readonly int stepsPerYear;

    // The producer's place among the economy's firms, and that of its market's first.
    private readonly int index;
    private readonly int firstInMarket;

    // Whether its capacity leaves everybody's water as it is. Building then never raises the price, which bounds what
    // it can earn.
    private readonly bool isWaterUnchanged;

    // Working space for the trial clearing: by firm of the market, and by firm of the economy.
    private readonly double[] limits;
    private readonly double[] outputs;
    private readonly Offer[] offers;
    private readonly double[] allocations;

    public Appraisal(Economy economy, int index)
    {
        this.index = index;
        policy = economy.Policy;
        marketIndex = economy.Firms[index].Market;
        market = economy.Markets[marketIndex];
        stepsPerYear = economy.StepsPerYear;
        isWaterUnchanged = !policy.FollowsCapacity();

        var (first, sellers) = market.Firms.GetOffsetAndLength(economy.Firms.Length);
        firstInMarket = first;
        limits = new double[sellers];
        outputs = new double[sellers];

        int reallocated = isWaterUnchanged ? 0 : economy.Firms.Length;
        offers = new Offer[reallocated];
        allocations = new double[reallocated];
    }

    /// <summary>A quick upper bound on the return of every expansion.</summary>
    public double MaxRoi(in MarketOutcome today, in ExpansionOptions options)
    {
        const double AboveRounding = 1 + 1e-12;
        if (!isWaterUnchanged)
            return double.PositiveInfinity;
        return MaxGainPerUnit(today, options, SalesOf(today)) / options.UnitCost * AboveRounding;
    }

    /// <summary>
    /// The expansion with the largest extra profit a year less interest on its cost; the smallest, if several are
    /// equal. Its return is that extra profit over its cost.
    /// </summary>
    /// <param name="water">All that the producers were offered.</param>
    public (double Size, double Roi) Best(in MarketOutcome today, double water, in ExpansionOptions options)
    {
        today.Limits[market.Firms].CopyTo(limits);
        today.Offers[..offers.Length].CopyTo(offers);

        // What it is already building is no gain of this expansion.
        var sales = SalesOf(today);
        if (options.Committed > sales.Capacity)
            sales = SalesWith(options.Committed, today, water, sales.Price);

        double cost = today.Costs[index];
        double marginBefore = (sales.Price - cost) * sales.Output;
        double interestPerUnit = options.DiscountRate * options.UnitCost;
        double bestSize = 0;
        double bestExtraProfit = 0;
        double bestNetGain = double.NegativeInfinity;
        for (int steps = 1; steps <= options.Sizes; steps++)
        {
            double size = steps * options.Step;
            sales = SalesWith(options.Committed + size, today, water, sales.Price);
            double margin = (sales.Price - cost) * sales.Output;
            double extraProfit = stepsPerYear * (margin - marginBefore - (options.FixedCost * size));
            double netGain = extraProfit - (interestPerUnit * size);
            if (netGain > bestNetGain)
            {
                bestSize = size;
                bestExtraProfit = extraProfit;
                bestNetGain = netGain;
            }

            if (isWaterUnchanged && MaxGainPerUnit(today, options, sales) <= interestPerUnit)
                break;
        }

        return (bestSize, bestExtraProfit / (bestSize * options.UnitCost));
    }

    // The most that one more unit of capacity can add to a year's profit. Idle capacity adds nothing, unless sales are
    // shared by capacity at a ceiling.
    private double MaxGainPerUnit(in MarketOutcome today, in ExpansionOptions options, in Sales sales)
    {
        ref readonly var demand = ref today.Demands[marketIndex];
        bool isIdle = sales.Output < sales.Capacity && (demand.IsLinear || sales.Price < demand.Ceiling);
        double margin = isIdle ? 0 : Math.Max(0, sales.Price - today.Costs[index]);
        return stepsPerYear * (margin - options.FixedCost);
    }

    private Sales SalesOf(in MarketOutcome today) =>
        new(today.Offers[index].Capacity, today.Outputs[index], today.Prices[marketIndex]);

    private Sales SalesWith(double capacity, in MarketOutcome today, double water, double priceGuess)
    {
        int ownPlace = index - firstInMarket;
        var grown = today.Offers[index] with { Capacity = capacity };
        if (!isWaterUnchanged)
            Reallocate(grown, water);
        else if (policy.Distribution == DistributionRule.Price)
            limits[ownPlace] = capacity;
        else
            limits[ownPlace] = grown.Limit(today.Allocations[index]);

        var costs = today.Costs[market.Firms];
        double price = Competition.Clear(
            today.Demands[marketIndex],
            market.IsCournot,
            costs,
            limits,
            outputs,
            priceGuess
        );
        return new Sales(capacity, outputs[ownPlace], price);
    }

    private void Reallocate(in Offer grown, double water)
    {
        offers[index] = grown;
        Rationing.Allocate(policy, water, offers, allocations);
        for (int i = 0; i < limits.Length; i++)
            limits[i] = offers[firstInMarket + i].Limit(allocations[firstInMarket + i]);
    }

    private readonly record struct Sales(double Capacity, double Output, double Price);
}
