using WaterSim.Core.Numerics;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Water;
using static WaterSim.Ecosystem.Accounts.ProducerMeasures;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// A producer. In each step it offers its capacity, sells what the market takes, and builds if an expansion's return on
/// investment (ROI) passes its threshold.
/// </summary>
internal sealed class Producer : Actor
{
    private readonly Economy economy;
    private readonly Firm firm;
    private readonly int index;
    private readonly int stepsPerYear;
    private readonly int maxLeadSteps;
    private readonly bool recordsRoi;
    private readonly Appraisal appraisal;

    // By path.
    private readonly Plant[] plants;
    private readonly Offer[] offers;
    private readonly Cash[] cash;

    // For each path, the capacity that comes into use in each of the next steps, by step modulo maxLeadSteps.
    private readonly double[] underConstruction;

    /// <param name="index">Among the economy's firms.</param>
    public Producer(Economy economy, int index, int maxPaths, Recording recording)
        : base(new ActorLedger(economy, ProducerMeasures.Of(economy.Firms[index]), maxPaths, recording))
    {
        this.economy = economy;
        this.index = index;
        firm = economy.Firms[index];
        stepsPerYear = economy.StepsPerYear;
        maxLeadSteps = firm.Investment?.MaxLeadSteps ?? 1;
        recordsRoi = recording == Recording.Steps;
        appraisal = new Appraisal(economy, index);

        plants = new Plant[maxPaths];
        offers = new Offer[maxPaths];
        cash = new Cash[maxPaths];
        underConstruction = new double[maxPaths * maxLeadSteps];
    }

    /// <summary>
    /// Its offer on each path. Like <see cref="Settle"/>, it returns what it will overwrite in the next step.
    /// </summary>
    public Offer[] Offer(Conditions conditions)
    {
        if (conditions.Step == 0)
        {
            Ledger.Clear();
            Array.Clear(underConstruction);
        }

        var call = (Self: this, Conditions: conditions);
        OnEachPath(conditions, call, static (call, path) => call.Self.OfferOn(path, call.Conditions));
        return offers;
    }

    /// <summary>Takes its allocation and the prices, and decides whether to build.</summary>
    public Cash[] Settle(Clearing clearing)
    {
        var conditions = clearing.Conditions;
        var call = (Self: this, Clearing: clearing);
        OnEachPath(conditions, call, static (call, path) => call.Self.SettleOn(path, call.Clearing));
        Ledger.EndStep(conditions.Step, conditions.Paths);
        return cash;
    }

    protected override void SaveState(BinaryWriter writer)
    {
        writer.WriteNumbers(plants);
        writer.WriteNumbers(underConstruction);
    }

    protected override void RestoreState(BinaryReader reader)
    {
        reader.ReadNumbers(plants);
        reader.ReadNumbers(underConstruction);
    }

    private void OfferOn(int path, Conditions conditions)
    {
        var slots = conditions[path];
        ref var plant = ref plants[path];
        double storageCapacity = firm.Storage?.Capacity.At(slots) ?? 0;
        double waterPerUnit = firm.WaterPerUnit.At(slots);
        if (conditions.Step == 0)
        {
            plant = new Plant { Capacity = firm.Capacity.At(slots) };
            plant.Stored = Math.Min(storageCapacity, firm.Storage?.Initial?.At(slots) ?? storageCapacity);
        }
        else if (!firm.Depreciation.IsZero)
        {
            plant.Capacity *= PortableMath.Pow(1 - firm.Depreciation.At(slots), 1.0 / stepsPerYear);
        }

        ref double completed = ref CompletedIn(conditions.Step, path);
        plant.Capacity += completed;
        completed = 0;

        double cost = firm.UnitCost.At(slots) + (economy.Policy.Charge.At(slots) * waterPerUnit);
        double ownWater = plant.Stored + Math.Max(0, firm.Inflow.At(slots));
        double release = firm.Storage?.Release.At(slots) ?? 1;
        offers[path] = new Offer(plant.Capacity, cost, waterPerUnit, ownWater, storageCapacity, release);
    }

    private ref double CompletedIn(int step, int path) =>
        ref underConstruction[(path * maxLeadSteps) + (step % maxLeadSteps)];

    private void SettleOn(int path, Clearing clearing)
    {
        var slots = clearing.Conditions[path];
        var entries = Ledger[path];
        var offer = offers[path];
        var outcome = clearing[path];

        double taken = outcome.Taken(index);
        double used = outcome.Use(index);
        double left = Math.Max(0, offer.OwnWater + taken - used);
        double stored = Math.Min(left, offer.StorageCapacity);
        plants[path].Stored = stored;
        entries[WaterUsed] = used;
        entries[Storage] = stored;
        entries[Spill] = left - stored;

        double output = outcome.Outputs[index];
        double fixedCost = firm.FixedCost.At(slots);
        double margin = (outcome.Prices[firm.Market] - offer.Cost) * output;
        double profit = margin - (clearing.WaterPrices[path] * taken) - (fixedCost * offer.Capacity);
        entries[Production] = output;
        entries[Capacity] = offer.Capacity;
        entries[Profit] = profit;

        entries[FirstInvestment] = 0;
        entries[Roi] = double.NaN;
        double spent = firm.Investment is { } investment ? Invest(investment, path, clearing, outcome, fixedCost) : 0;
        entries[Spent] = spent;
        entries[Npv] = ConditionSlots.PresentValue(slots, profit, spent);
        cash[path] = new Cash(profit, spent);
    }

    /// <returns>What it spends.</returns>
    private double Invest(
        Investment investment,
        int path,
        Clearing clearing,
        in MarketOutcome outcome,
        double fixedCost
    )
    {
        var slots = clearing.Conditions[path];
        ref var plant = ref plants[path];
        double committed = plant.Capacity;
        foreach (double addition in underConstruction.AsSpan(path * maxLeadSteps, maxLeadSteps))
            committed += addition;

        double step = investment.Step.At(slots);
        int sizes = investment.Sizes(investment.Limit.At(slots) - committed, step);
        if (sizes == 0)
            return 0;

        double threshold = investment.Threshold.At(slots);
        double stepsAveraged = Math.Max(1, investment.Averaging.At(slots) * stepsPerYear);
        double unitCost = investment.UnitCost.At(slots);
        var options = new ExpansionOptions(committed, step, sizes, unitCost, fixedCost, economy.DiscountRate.At(slots));

        // The appraisal is costly. It can be skipped if it could not lead to building, and nothing else needs it.
        bool needsRoi = stepsAveraged > 1 || recordsRoi;
        if (!needsRoi && appraisal.MaxRoi(outcome, options) < threshold)
            return 0;

        var (size, roi) = appraisal.Best(outcome, clearing.Offered[path], options);
        Ledger[path][Roi] = roi;
        plant.AverageIn(roi, stepsAveraged);
        bool hasWatchedEnough = stepsAveraged == 1 || plant.StepsWatched >= stepsAveraged;
        bool builds = hasWatchedEnough && plant.MeanRoi > threshold;
        if (!builds)
            return 0;

        int leadSteps = Investment.LeadSteps(investment.LeadTime.At(slots), stepsPerYear);
        CompletedIn(clearing.Conditions.Step + leadSteps, path) += size;
        Ledger[path][FirstInvestment] = plant.HasBuilt ? 0 : 1;
        plant.HasBuilt = true;
        plant.StepsWatched = 0;
        return size * unitCost;
    }

    /// <summary>A producer's state on one path.</summary>
    private struct Plant
    {
        public double Capacity;
        public double Stored;
        public bool HasBuilt;

        /// <summary>The mean return since it last built.</summary>
        public double MeanRoi;

        /// <summary>The steps in that mean.</summary>
        public int StepsWatched;

        /// <summary>
        /// A plain mean until it holds so many steps, and an exponentially weighted one from then on.
        /// </summary>
        public void AverageIn(double roi, double stepsAveraged)
        {
            if (stepsAveraged == 1)
            {
                MeanRoi = roi;
                return;
            }

            StepsWatched++;
            MeanRoi += (roi - MeanRoi) / Math.Min(StepsWatched, stepsAveraged);
        }
    }
}
