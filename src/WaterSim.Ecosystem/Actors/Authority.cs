using WaterSim.Core.Models;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// Observes the world, meets the reserved uses, shares out the rest of the water, clears the markets, and keeps account
/// of welfare.
/// </summary>
internal sealed class Authority : Actor
{
    private const int Welfare = 0,
        AnnualWelfare = 1,
        ConsumerSurplus = 2,
        Shortage = 3,
        Available = 4,
        Reserved = 5,
        Used = 6,
        Spilled = 7;
    private const int Evaporated = 8,
        Storage = 9,
        WaterPrice = 10,
        Revenue = 11,
        FirstMarket = 12,
        PerMarket = 2;

    private readonly Economy economy;
    private readonly WaterPolicy policy;
    private readonly ExogenousProcesses world;
    private readonly Clearing clearing;
    private readonly double[] stored;

    /// <param name="capacity">The most paths in a block.</param>
    public Authority(Economy economy, int capacity, Recording recording)
        : base(new ActorLedger(economy, Measures(economy), capacity, recording))
    {
        (this.economy, policy, world, stored) = (
            economy,
            economy.Policy,
            new ExogenousProcesses(economy, capacity),
            new double[capacity]
        );
        clearing = new Clearing(world.Conditions, economy.Firms.Length, economy.Markets.Length);
    }

    /// <summary>The next step.</summary>
    public int Step => Conditions.Step;

    private Conditions Conditions => world.Conditions;

    public static ActorMeasure?[] Measures(Economy economy)
    {
        var policy = economy.Policy;
        bool sells = policy.Distribution == DistributionRule.Price;
        return
        [
            new("welfare", Accumulation.Total, IsMoney: true),
            new("annual_welfare", Accumulation.Flow, IsMoney: true),
            new("consumer_surplus", Accumulation.Flow, IsMoney: true),
            new("shortage", Accumulation.Level),
            new("water.available", Accumulation.Flow, IsVolume: true),
            policy.Reserved.Length > 0 ? new("water.reserved", Accumulation.Flow, IsVolume: true) : null,
            new("water.used", Accumulation.Flow, IsVolume: true),
            new("water.spilled", Accumulation.Flow, IsVolume: true),
            policy.Storage is { Evaporation.IsZero: false }
                ? new("water.evaporated", Accumulation.Flow, IsVolume: true)
                : null,
            policy.Storage is not null ? new("authority.storage", Accumulation.Level, IsVolume: true) : null,
            sells ? new("water.price", Accumulation.Level) : null,
            sells || !policy.Charge.IsZero ? new("authority.revenue", Accumulation.Flow, IsMoney: true) : null,
            .. economy.Markets.SelectMany(market =>
                new ActorMeasure[]
                {
                    new($"{market.Name}.price", Accumulation.Level),
                    new($"{market.Name}.quantity", Accumulation.Flow),
                }
            ),
            .. policy.Reserved.Select(use => new ActorMeasure(
                $"{use.Name}.deficit",
                Accumulation.Flow,
                IsVolume: true
            )),
        ];
    }

    public void Start(ReadOnlySpan<Replica> replicas)
    {
        replicas.CopyTo(Conditions.Replicas);
        (Conditions.Step, Conditions.Paths) = (0, replicas.Length);
        Ledger.Clear();
        OnEachPath(Conditions, world, static (world, path) => world.Start(path));
    }

    public void SetParameters(int path, double[] parameters) =>
        world.SetParameters(path, Conditions.Replicas[path] with { Parameters = parameters });

    /// <summary>Begins a step. Like <see cref="Clear"/>, it returns what it will overwrite in the next.</summary>
    public Conditions Observe()
    {
        OnEachPath(Conditions, world, static (world, path) => world.Observe(path));
        return Conditions;
    }

    /// <param name="offers">By producer, then by path.</param>
    public Clearing Clear(Offer[][] offers)
    {
        OnEachPath(Conditions, (Self: this, Offers: offers), static (call, path) =>
            call.Self.ClearPath(path, call.Offers)
        );
        return clearing;
    }

    /// <summary>Ends a step, and returns the number of the next.</summary>
    /// <param name="cash">By producer, then by path.</param>
    public int Close(Cash[][] cash)
    {
        for (int path = 0; path < Conditions.Paths; path++)
        {
            Span<double> entries = Ledger[path],
                slots = Conditions[path];
            double earned = entries[AnnualWelfare],
                invested = 0;
            foreach (var firm in cash)
                (earned, invested) = (earned + firm[path].Profit, invested + firm[path].Investment);
            (entries[AnnualWelfare], entries[Welfare]) = (
                earned - invested,
                (slots[ConditionSlots.Worth] * earned) - (slots[ConditionSlots.Discount] * invested)
            );
        }

        Ledger.EndStep(Conditions);
        return ++Conditions.Step;
    }

    protected override void SaveState(BinaryWriter writer)
    {
        writer.WriteNumbers(stored);
        world.Save(writer);
    }

    protected override void RestoreState(BinaryReader reader)
    {
        reader.ReadNumbers(stored);
        world.Restore(reader);
    }

    private void ClearPath(int path, Offer[][] offers)
    {
        Span<double> slots = Conditions[path],
            entries = Ledger[path];
        var trade = clearing[path];
        for (int i = 0; i < offers.Length; i++)
            trade.Offers[i] = offers[i][path];
        for (int m = 0; m < economy.Markets.Length; m++)
            trade.Demands[m] = economy.Markets[m].DemandAt(slots, slots[economy.Slots.FirstFactor + m]);

        double room = policy.Storage?.Capacity.At(slots) ?? 0;
        if (Step == 0)
            stored[path] = Math.Min(room, policy.Storage?.Initial?.At(slots) ?? room);
        entries.Clear();
        (entries[Available], entries[Evaporated]) = (
            Math.Max(0, policy.Available.At(slots)),
            stored[path] * (policy.Storage?.Evaporation.At(slots) ?? 0)
        );
        double water = MeetReservedUses(stored[path] - entries[Evaporated] + entries[Available], slots, entries);

        clearing.Offered[path] = policy.Storage?.Offered(slots, water, room) ?? water;
        clearing.WaterPrices[path] = Distribute(trade, slots, clearing.Offered[path]);
        Account(trade, clearing.WaterPrices[path], policy.Charge.At(slots), entries);

        double left = Math.Max(0, water - entries[Used]);
        entries[Storage] = stored[path] = Math.Min(left, room);
        entries[Spilled] = left - stored[path];
    }

    // Returns the water that is left.
    private double MeetReservedUses(double water, ReadOnlySpan<double> slots, Span<double> entries)
    {
        var deficits = entries[(FirstMarket + (PerMarket * economy.Markets.Length))..];
        for (int u = 0; u < policy.Reserved.Length; u++)
        {
            double demand = policy.Reserved[u].Demand.At(slots),
                met = Math.Min(demand, water);
            (water, deficits[u]) = (water - met, demand - met);
            entries[Reserved] += met;
            entries[AnnualWelfare] -= deficits[u] * policy.Reserved[u].DeficitCost.At(slots);
            entries[Shortage] = deficits[u] > 1e-9 * demand ? 1 : entries[Shortage];
        }

        return water;
    }

    // Returns the price of water.
    private double Distribute(in MarketOutcome trade, ReadOnlySpan<double> slots, double water)
    {
        if (policy.Distribution == DistributionRule.Price)
            return Auction.Hold(trade, economy.Markets, water);

        if (policy.FollowsCapacity())
        {
            Rationing.Allocate(policy, water, trade.Offers, trade.Allocations);
        }
        else
        {
            policy.SharesAt(slots, trade.Allocations);
            foreach (ref double share in trade.Allocations)
                share *= water;
        }

        for (int i = 0; i < trade.Offers.Length; i++)
            trade.Limits[i] = trade.Offers[i].Limit(trade.Allocations[i]);
        trade.Clear(economy.Markets, 0);
        return 0;
    }

    private void Account(in MarketOutcome trade, double waterPrice, double charge, Span<double> entries)
    {
        bool isShort = waterPrice > 0;
        for (int m = 0; m < economy.Markets.Length; m++)
        {
            var (demand, firms) = (trade.Demands[m], economy.Markets[m].Firms);
            double quantity = demand.Renewables,
                price = trade.Prices[m];
            for (int i = firms.Start.Value; i < firms.End.Value; i++)
            {
                quantity += trade.Outputs[i];
                entries[Used] += trade.Taken(i);
                entries[Revenue] += (charge * trade.Use(i)) + (waterPrice * trade.Taken(i));
                isShort |=
                    trade.Outputs[i] == trade.Limits[i]
                    && trade.Limits[i] < trade.Offers[i].Capacity
                    && price > trade.Costs[i];
            }

            (entries[FirstMarket + (PerMarket * m)], entries[FirstMarket + (PerMarket * m) + 1]) = (price, quantity);
            entries[ConsumerSurplus] += demand.Surplus(quantity);
            entries[AnnualWelfare] += price * demand.Renewables;
        }

        entries[AnnualWelfare] += entries[ConsumerSurplus] + entries[Revenue];
        (entries[WaterPrice], entries[Shortage]) = (charge + waterPrice, isShort ? 1 : entries[Shortage]);
    }
}
