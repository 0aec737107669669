using WaterSim.Core.Models;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Water;
using static WaterSim.Ecosystem.Accounts.AuthorityMeasures;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// The water authority. In each step it observes the conditions, meets the reserved uses, shares out the rest of the
/// water, clears the markets, and keeps account of welfare.
/// </summary>
internal sealed class Authority : Actor
{
    // A deficit below this share of its demand is rounding, and no shortage.
    private const double DeficitRounding = 1e-9;

    private readonly Economy economy;
    private readonly WaterPolicy policy;
    private readonly ExogenousProcesses exogenous;
    private readonly Clearing clearing;

    // The water in its reservoir, by path.
    private readonly double[] stored;

    public Authority(Economy economy, int maxPaths, Recording recording)
        : base(new ActorLedger(economy, AuthorityMeasures.Of(economy), maxPaths, recording))
    {
        this.economy = economy;
        policy = economy.Policy;
        exogenous = new ExogenousProcesses(economy, maxPaths);
        clearing = new Clearing(exogenous.Conditions, economy.Firms.Length, economy.Markets.Length);
        stored = new double[maxPaths];
    }

    /// <summary>The next step.</summary>
    public int Step => Conditions.Step;

    private Conditions Conditions => exogenous.Conditions;

    public void Start(ReadOnlySpan<Replica> replicas)
    {
        replicas.CopyTo(Conditions.Replicas);
        Conditions.Paths = replicas.Length;
        Conditions.Step = 0;
        Ledger.Clear();
        OnEachPath(Conditions, exogenous, static (exogenous, path) => exogenous.Start(path));
    }

    public void SetParameters(int path, double[] parameters) =>
        exogenous.SetParameters(path, Conditions.Replicas[path] with { Parameters = parameters });

    /// <summary>Begins a step. Like <see cref="Clear"/>, it returns what it will overwrite in the next.</summary>
    public Conditions Observe()
    {
        OnEachPath(Conditions, exogenous, static (exogenous, path) => exogenous.Observe(path));
        return Conditions;
    }

    /// <summary>Shares out the water, and clears the markets.</summary>
    /// <param name="offers">By producer, then by path.</param>
    public Clearing Clear(Offer[][] offers)
    {
        var call = (Self: this, Offers: offers);
        OnEachPath(Conditions, call, static (call, path) => call.Self.ClearPath(path, call.Offers));
        return clearing;
    }

    /// <summary>Ends a step, and returns the number of the next.</summary>
    /// <param name="cash">By producer, then by path.</param>
    public int Close(Cash[][] cash)
    {
        for (int path = 0; path < Conditions.Paths; path++)
        {
            var entries = Ledger[path];
            double earned = entries[AnnualWelfare];
            double invested = 0;
            foreach (var ofProducer in cash)
            {
                earned += ofProducer[path].Profit;
                invested += ofProducer[path].Investment;
            }

            entries[AnnualWelfare] = earned - invested;
            entries[Welfare] = ConditionSlots.PresentValue(Conditions[path], earned, invested);
        }

        Ledger.EndStep(Conditions.Step, Conditions.Paths);
        Conditions.Step++;
        return Conditions.Step;
    }

    protected override void SaveState(BinaryWriter writer)
    {
        writer.WriteNumbers(stored);
        exogenous.Save(writer);
    }

    protected override void RestoreState(BinaryReader reader)
    {
        reader.ReadNumbers(stored);
        exogenous.Restore(reader);
    }

    private void ClearPath(int path, Offer[][] offers)
    {
        var slots = Conditions[path];
        var entries = Ledger[path];
        var outcome = clearing[path];
        for (int firm = 0; firm < offers.Length; firm++)
            outcome.Offers[firm] = offers[firm][path];
        for (int market = 0; market < economy.Markets.Length; market++)
        {
            double level = slots[economy.Slots.FirstFactor + market];
            outcome.Demands[market] = economy.Markets[market].DemandAt(slots, level);
        }

        // The water in hand is what is stored and what arrives.
        var reservoir = policy.Storage;
        double capacity = reservoir?.Capacity.At(slots) ?? 0;
        if (Step == 0)
            stored[path] = Math.Min(capacity, reservoir?.Initial?.At(slots) ?? capacity);
        entries.Clear();
        entries[Available] = Math.Max(0, policy.Available.At(slots));
        entries[Evaporated] = stored[path] * (reservoir?.Evaporation.At(slots) ?? 0);
        double inHand = stored[path] - entries[Evaporated] + entries[Available];

        // The reserved uses come first, and the producers next.
        double unreserved = MeetReservedUses(inHand, slots, entries);
        double offered = reservoir?.Offered(slots, unreserved, capacity) ?? unreserved;
        double waterPrice = Distribute(outcome, slots, offered);
        clearing.Offered[path] = offered;
        clearing.WaterPrices[path] = waterPrice;
        RecordMarkets(outcome, waterPrice, policy.Charge.At(slots), entries);

        // What they leave is stored, or spills.
        double left = Math.Max(0, unreserved - entries[Used]);
        stored[path] = Math.Min(left, capacity);
        entries[Storage] = stored[path];
        entries[Spilled] = left - stored[path];
    }

    /// <returns>The water that is left.</returns>
    private double MeetReservedUses(double water, ReadOnlySpan<double> slots, Span<double> entries)
    {
        var deficits = entries[FirstDeficit(economy.Markets.Length)..];
        for (int i = 0; i < policy.Reserved.Length; i++)
        {
            var use = policy.Reserved[i];
            double demand = use.Demand.At(slots);
            double met = Math.Min(demand, water);
            double deficit = demand - met;
            water -= met;

            deficits[i] = deficit;
            entries[Reserved] += met;
            entries[AnnualWelfare] -= deficit * use.DeficitCost.At(slots);
            if (deficit > DeficitRounding * demand)
                entries[Shortage] = 1;
        }

        return water;
    }

    /// <summary>Fills in the allocations, outputs and prices.</summary>
    /// <returns>The price of water.</returns>
    private double Distribute(in MarketOutcome outcome, ReadOnlySpan<double> slots, double water)
    {
        if (policy.Distribution == DistributionRule.Price)
            return Auction.Hold(outcome, economy.Markets, water);

        if (policy.FollowsCapacity())
        {
            Rationing.Allocate(policy, water, outcome.Offers, outcome.Allocations);
        }
        else
        {
            policy.SharesAt(slots, outcome.Allocations);
            foreach (ref double share in outcome.Allocations)
                share *= water;
        }

        for (int firm = 0; firm < outcome.Offers.Length; firm++)
            outcome.Limits[firm] = outcome.Offers[firm].Limit(outcome.Allocations[firm]);
        outcome.Clear(economy.Markets, waterPrice: 0);
        return 0;
    }

    // The producers' profits join welfare when the step is closed.
    private void RecordMarkets(in MarketOutcome outcome, double waterPrice, double charge, Span<double> entries)
    {
        bool isShort = waterPrice > 0;
        for (int market = 0; market < economy.Markets.Length; market++)
        {
            var demand = outcome.Demands[market];
            var firms = economy.Markets[market].Firms;
            double price = outcome.Prices[market];
            double quantity = demand.Renewables;
            for (int firm = firms.Start.Value; firm < firms.End.Value; firm++)
            {
                double taken = outcome.Taken(firm);
                quantity += outcome.Outputs[firm];
                entries[Used] += taken;
                entries[Revenue] += (charge * outcome.Use(firm)) + (waterPrice * taken);
                isShort |= outcome.IsHeldBackByWater(firm, price);
            }

            entries[Price(market)] = price;
            entries[Quantity(market)] = quantity;
            entries[ConsumerSurplus] += demand.Surplus(quantity);
            entries[AnnualWelfare] += price * demand.Renewables;
        }

        entries[AnnualWelfare] += entries[ConsumerSurplus] + entries[Revenue];
        entries[WaterPrice] = charge + waterPrice;
        if (isShort)
            entries[Shortage] = 1;
    }
}
