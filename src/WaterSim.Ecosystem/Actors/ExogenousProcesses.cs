using System.Runtime.InteropServices;
using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Ecosystem.Economies;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// What no actor controls: the calendar, the rivers and the uncertain factors, on each path of a block.
/// </summary>
internal sealed class ExogenousProcesses(Economy economy, int capacity)
{
    // Random numbers and flows are far cheaper by the batch.
    private const int Batch = 24;

    private readonly int factors = economy.Factors.Length,
        sites = economy.Slots.Sites,
        stepsPerYear = economy.StepsPerYear;
    private readonly IFlowTrace?[] traces = new IFlowTrace?[capacity];
    private readonly double[] batches = new double[capacity * (economy.Factors.Length + economy.Slots.Sites) * Batch];
    private readonly FactorMotion[] motions = new FactorMotion[capacity * economy.Factors.Length];
    private readonly DiscountFactor[] discounting = new DiscountFactor[capacity];
    private readonly double[] shocks = new double[economy.Factors.Length];

    public Conditions Conditions { get; } = new(economy.Slots, capacity);

    /// <summary>Sets a path before its first step.</summary>
    public void Start(int path)
    {
        var replica = Conditions.Replicas[path];
        motions.AsSpan(path * factors, factors).Clear();
        discounting[path].Now = 1;
        (Conditions[path][ConditionSlots.Month], Conditions[path][ConditionSlots.Year]) = (1, 1);
        if (economy.Flows is { } flows)
            (traces[path] ??= flows.CreateTrace()).Start(replica.Parameters, replica.Streams);
        SetParameters(path, replica);
    }

    public void SetParameters(int path, Replica replica)
    {
        var slots = Conditions[path];
        Conditions.Replicas[path] = replica;
        replica.Parameters.CopyTo(slots[ConditionSlots.FirstParameter..]);
        traces[path]?.SetParameters(replica.Parameters);

        double rate = economy.DiscountRate.At(slots),
            years = 1.0 / stepsPerYear;
        discounting[path].PerStep = 1 / PortableMath.Pow(1 + rate, years);
        discounting[path].Perpetual = economy.Perpetuity?.Multiple(rate, economy.Perpetuity.Growth.At(slots)) ?? 0;
        for (int f = 0; f < factors; f++)
        {
            var factor = economy.Factors[f];
            motions[(path * factors) + f]
                .Set(factor.Drift.At(slots), factor.Volatility.At(slots), factor.Reversion.At(slots), years);
        }
    }

    /// <summary>Writes a path's conditions for the current step.</summary>
    public void Observe(int path)
    {
        var (step, layout) = (Conditions.Step, economy.Slots);
        var slots = Conditions[path];
        var batch = batches.AsSpan(path * (factors + sites) * Batch, (factors + sites) * Batch);
        if (step % Batch == 0)
            Draw(path, batch);

        int year = (step / stepsPerYear) + 1;
        ref var discount = ref discounting[path];
        (slots[ConditionSlots.Year], slots[ConditionSlots.Month]) = (
            year,
            ((economy.Calendar.Start.Month - 1 + (stepsPerYear > 1 ? step : 0)) % 12) + 1
        );
        (slots[ConditionSlots.Discount], slots[ConditionSlots.Worth]) = (
            discount.Now,
            discount.Now * (year == economy.Years ? 1 + discount.Perpetual : 1)
        );
        discount.Now *= discount.PerStep;

        for (int f = 0; f < factors; f++)
            shocks[f] = batch[(f * Batch) + (step % Batch)];
        if (economy.Mixing is { } mixing)
            Matrices.MultiplyByLower(mixing, shocks);
        for (int f = 0; f < factors; f++)
            slots[layout.FirstFactor + f] = motions[(path * factors) + f].Advance(shocks[f]);
        for (int s = 0; s < sites; s++)
            slots[layout.FirstSite + s] = batch[((factors + s) * Batch) + (step % Batch)];
        for (int i = 0; i < economy.Profiles.Length; i++)
            slots[layout.FirstProfile + i] = economy.Profiles[i].At(slots);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Conditions.Step);
        writer.WriteNumbers(batches);
        writer.WriteNumbers(MemoryMarshal.Cast<FactorMotion, double>(motions));
        writer.WriteNumbers(MemoryMarshal.Cast<DiscountFactor, double>(discounting));
        for (int path = 0; path < Conditions.Paths; path++)
            traces[path]?.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        Conditions.Step = reader.ReadInt32();
        reader.ReadNumbers(batches);
        reader.ReadNumbers(MemoryMarshal.Cast<FactorMotion, double>(motions.AsSpan()));
        reader.ReadNumbers(MemoryMarshal.Cast<DiscountFactor, double>(discounting.AsSpan()));
        for (int path = 0; path < Conditions.Paths; path++)
            traces[path]?.Restore(reader);
    }

    private void Draw(int path, Span<double> batch)
    {
        var (step, streams) = (Conditions.Step, Conditions.Replicas[path].Streams);
        for (int f = 0; f < factors; f++)
        {
            if (!economy.Factors[f].Volatility.IsZero || economy.Mixing is not null)
                streams.Stream(IFlowSource.FirstFreeChannel + f).Normal(step, batch.Slice(f * Batch, Batch));
        }

        traces[path]
            ?.Fill(
                batch[(factors * Batch)..],
                Batch,
                (int)Math.Clamp((economy.Flows!.Length ?? long.MaxValue) - step, 0, Batch)
            );
    }

    private struct DiscountFactor
    {
        public double Now,
            PerStep,
            Perpetual;
    }

    // The exact transition of a factor's logarithm. Half its variance is taken off, so that the level's mean follows
    // the trend alone.
    private struct FactorMotion
    {
        private double drift,
            kept,
            spread,
            trend,
            departure,
            variance;

        public void Set(double yearlyDrift, double volatility, double reversion, double years)
        {
            bool reverts = reversion * years > 1e-8;
            (drift, kept) = (yearlyDrift * years, reverts ? PortableMath.Exp(-reversion * years) : 1);
            spread = volatility * Math.Sqrt(reverts ? (1 - (kept * kept)) / (2 * reversion) : years);
        }

        /// <summary>Returns the present level, and moves on to the next step's.</summary>
        public double Advance(double shock)
        {
            // Beyond this a level is of no use, and its products would leave the range of numbers.
            const double Farthest = 130;
            double logarithm = Math.Clamp(trend + departure - (variance / 2), -Farthest, Farthest);
            (trend, departure, variance) = (
                trend + drift,
                (kept * departure) + (spread * shock),
                (kept * kept * variance) + (spread * spread)
            );
            return logarithm == 0 ? 1 : PortableMath.Exp(logarithm);
        }
    }
}
