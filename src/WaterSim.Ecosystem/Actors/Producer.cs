using System.Runtime.InteropServices;
using WaterSim.Core.Numerics;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// Offers its capacity, sells what the market takes, and builds when an expansion's return passes its threshold.
/// </summary>
internal sealed class Producer : Actor
{
    private const int Npv = 0,
        Profit = 1,
        Production = 2,
        Capacity = 3,
        WaterUsed = 4,
        Storage = 5,
        Spill = 6,
        Spent = 7,
        Invested = 8,
        Roi = 9;

    private readonly Economy economy;
    private readonly Firm firm;
    private readonly int index,
        stepsPerYear,
        lead;
    private readonly bool showsRoi;
    private readonly Appraisal appraisal;
    private readonly Plant[] plants;
    private readonly Offer[] offers;
    private readonly Cash[] cash;

    // For each path, the capacity that comes into use in each of the next steps, by step modulo the longest lead time.
    private readonly double[] pipeline;

    /// <param name="index">Among the economy's firms.</param>
    /// <param name="capacity">The most paths in a block.</param>
    public Producer(Economy economy, int index, int capacity, Recording recording)
        : base(new ActorLedger(economy, Measures(economy.Firms[index]), capacity, recording))
    {
        (this.economy, this.index, firm, stepsPerYear, showsRoi) = (
            economy,
            index,
            economy.Firms[index],
            economy.StepsPerYear,
            recording == Recording.Steps
        );
        (appraisal, lead) = (new Appraisal(economy, index), firm.Investment?.LongestLead ?? 1);
        (plants, offers, cash, pipeline) = (
            new Plant[capacity],
            new Offer[capacity],
            new Cash[capacity],
            new double[capacity * lead]
        );
    }

    public static ActorMeasure?[] Measures(Firm firm) =>
        [
            new($"{firm.Name}.npv", Accumulation.Total, IsMoney: true),
            new($"{firm.Name}.profit", Accumulation.Flow, IsMoney: true),
            new($"{firm.Name}.production", Accumulation.Flow),
            new($"{firm.Name}.capacity", Accumulation.Level),
            new($"{firm.Name}.water", Accumulation.Flow, IsVolume: true),
            firm.Storage is null ? null : new($"{firm.Name}.storage", Accumulation.Level, IsVolume: true),
            firm.Inflow.IsZero ? null : new($"{firm.Name}.spill", Accumulation.Flow, IsVolume: true),
            firm.Investment is null ? null : new($"{firm.Name}.investment", Accumulation.Flow, IsMoney: true),
            firm.Investment is null ? null : new($"{firm.Name}.invested", Accumulation.Total),
            firm.Investment is null ? null : new($"{firm.Name}.roi", Accumulation.Detail),
        ];

    /// <summary>
    /// Its offer on each path. Like <see cref="Settle"/>, it returns what it will overwrite in the next step.
    /// </summary>
    public Offer[] Offer(Conditions conditions)
    {
        if (conditions.Step == 0)
        {
            Ledger.Clear();
            Array.Clear(pipeline);
        }

        OnEachPath(conditions, (Self: this, Conditions: conditions), static (call, path) =>
            call.Self.OfferOn(path, call.Conditions)
        );
        return offers;
    }

    /// <summary>Takes its allocation and the prices, and decides whether to build.</summary>
    public Cash[] Settle(Clearing clearing)
    {
        OnEachPath(clearing.Conditions, (Self: this, Clearing: clearing), static (call, path) =>
            call.Self.SettleOn(path, call.Clearing)
        );
        Ledger.EndStep(clearing.Conditions);
        return cash;
    }

    protected override void SaveState(BinaryWriter writer)
    {
        writer.WriteNumbers(MemoryMarshal.Cast<Plant, double>(plants));
        writer.WriteNumbers(pipeline);
    }

    protected override void RestoreState(BinaryReader reader)
    {
        reader.ReadNumbers(MemoryMarshal.Cast<Plant, double>(plants.AsSpan()));
        reader.ReadNumbers(pipeline);
    }

    private void OfferOn(int path, Conditions conditions)
    {
        var slots = conditions[path];
        ref var plant = ref plants[path];
        double room = firm.Storage?.Capacity.At(slots) ?? 0,
            waterPerUnit = firm.WaterPerUnit.At(slots);
        if (conditions.Step == 0)
            plant = new Plant
            {
                Capacity = firm.Capacity.At(slots),
                Stored = Math.Min(room, firm.Storage?.Initial?.At(slots) ?? room),
            };
        else if (!firm.Depreciation.IsZero)
            plant.Capacity *= PortableMath.Pow(1 - firm.Depreciation.At(slots), 1.0 / stepsPerYear);

        ref double arriving = ref pipeline[(path * lead) + (conditions.Step % lead)];
        (plant.Capacity, arriving) = (plant.Capacity + arriving, 0);
        double cost = firm.UnitCost.At(slots) + (economy.Policy.Charge.At(slots) * waterPerUnit);
        offers[path] = new Offer(
            plant.Capacity,
            cost,
            waterPerUnit,
            plant.Stored + Math.Max(0, firm.Inflow.At(slots)),
            room,
            firm.Storage?.Release.At(slots) ?? 1
        );
    }

    private void SettleOn(int path, Clearing clearing)
    {
        Span<double> slots = clearing.Conditions[path],
            entries = Ledger[path];
        var offer = offers[path];
        var trade = clearing[path];
        double output = trade.Outputs[index],
            taken = trade.Taken(index),
            left = Math.Max(0, offer.Stock + taken - trade.Use(index)),
            upkeep = firm.FixedCost.At(slots);
        double profit =
            ((trade.Prices[firm.Market] - offer.Cost) * output)
            - (clearing.WaterPrices[path] * taken)
            - (upkeep * offer.Capacity);
        plants[path].Stored = Math.Min(left, offer.Room);

        (entries[Production], entries[Capacity], entries[WaterUsed], entries[Profit]) = (
            output,
            offer.Capacity,
            trade.Use(index),
            profit
        );
        (entries[Storage], entries[Spill], entries[Invested], entries[Roi]) = (
            plants[path].Stored,
            left - plants[path].Stored,
            0,
            double.NaN
        );
        entries[Spent] = firm.Investment is { } investment ? Invest(investment, path, clearing, trade, upkeep) : 0;
        entries[Npv] = (slots[ConditionSlots.Worth] * profit) - (slots[ConditionSlots.Discount] * entries[Spent]);
        cash[path] = new Cash(profit, entries[Spent]);
    }

    // Returns what it spends.
    private double Invest(Investment investment, int path, Clearing clearing, in MarketOutcome trade, double upkeep)
    {
        Span<double> slots = clearing.Conditions[path],
            coming = pipeline.AsSpan(path * lead, lead);
        ref var plant = ref plants[path];
        double committed = plant.Capacity,
            step = investment.Step.At(slots);
        foreach (double addition in coming)
            committed += addition;
        int sizes = investment.Sizes(investment.Limit.At(slots) - committed, step);
        if (sizes == 0)
            return 0;

        double threshold = investment.Threshold.At(slots),
            window = Math.Max(1, investment.Averaging.At(slots) * stepsPerYear);
        var choice = new ExpansionOptions(
            committed,
            step,
            sizes,
            investment.UnitCost.At(slots),
            upkeep,
            economy.DiscountRate.At(slots)
        );
        if (window == 1 && !showsRoi && appraisal.HighestRoi(trade, choice) < threshold)
            return 0;

        var (size, roi) = appraisal.Best(trade, clearing.Offered[path], choice);
        Ledger[path][Roi] = roi;
        plant.Roi = window == 1 ? roi : plant.Roi + ((roi - plant.Roi) / Math.Min(++plant.StepsSeen, window));
        if (!(plant.Roi > threshold) || (window > 1 && plant.StepsSeen < window))
            return 0;

        coming[(clearing.Conditions.Step + Investment.LeadSteps(investment.LeadTime.At(slots), stepsPerYear)) % lead] +=
            size;
        (Ledger[path][Invested], plant.HasBuilt, plant.StepsSeen) = (1 - plant.HasBuilt, 1, 0);
        return size * choice.UnitCost;
    }

    private struct Plant
    {
        public double Capacity,
            Stored,
            HasBuilt;

        /// <summary>The mean return since it last built, and the steps in it.</summary>
        public double Roi,
            StepsSeen;
    }
}
