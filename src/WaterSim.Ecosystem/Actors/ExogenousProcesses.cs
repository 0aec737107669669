using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Economies;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// What no actor controls: the calendar, the rivers and the uncertain factors, on each path of a block.
/// </summary>
internal sealed class ExogenousProcesses(Economy economy, int maxPaths)
{
    // Random numbers and flows are far cheaper when many steps are drawn at once.
    private const int StepsDrawn = 24;

    private readonly int factors = economy.Factors.Length;
    private readonly int sites = economy.Slots.Sites;
    private readonly int stepsPerYear = economy.StepsPerYear;

    // By path; then each factor's normal numbers and each site's flows; then by step.
    private readonly double[] drawn = new double[
        maxPaths * (economy.Factors.Length + economy.Slots.Sites) * StepsDrawn
    ];

    // By path, then by factor.
    private readonly FactorMotion[] motions = new FactorMotion[maxPaths * economy.Factors.Length];

    // By path.
    private readonly IFlowTrace?[] traces = new IFlowTrace?[maxPaths];
    private readonly PathDiscount[] discounting = new PathDiscount[maxPaths];

    // Working space, by factor.
    private readonly double[] innovations = new double[economy.Factors.Length];

    public Conditions Conditions { get; } = new(economy.Slots, maxPaths);

    /// <summary>Sets a path before its first step.</summary>
    public void Start(int path)
    {
        var replica = Conditions.Replicas[path];
        var slots = Conditions[path];
        slots[ConditionSlots.Month] = 1;
        slots[ConditionSlots.Year] = 1;
        MotionsOf(path).Clear();
        discounting[path].Factor = 1;

        traces[path] ??= economy.Flows?.CreateTrace();
        traces[path]?.Start(replica.Parameters, replica.Streams);
        SetParameters(path, replica);
    }

    public void SetParameters(int path, Replica replica)
    {
        var slots = Conditions[path];
        Conditions.Replicas[path] = replica;
        replica.Parameters.CopyTo(slots[ConditionSlots.FirstParameter..]);
        traces[path]?.SetParameters(replica.Parameters);

        double rate = economy.DiscountRate.At(slots);
        double yearsPerStep = 1.0 / stepsPerYear;
        ref var discount = ref discounting[path];
        discount.PerStep = 1 / PortableMath.Pow(1 + rate, yearsPerStep);
        discount.PerpetuityMultiple = economy.Perpetuity?.Multiple(rate, economy.Perpetuity.Growth.At(slots)) ?? 0;

        var ownMotions = MotionsOf(path);
        for (int i = 0; i < factors; i++)
        {
            var factor = economy.Factors[i];
            ownMotions[i]
                .Set(factor.Drift.At(slots), factor.Volatility.At(slots), factor.Reversion.At(slots), yearsPerStep);
        }
    }

    /// <summary>Writes a path's conditions for the current step.</summary>
    public void Observe(int path)
    {
        var slots = Conditions[path];
        var layout = economy.Slots;
        int drawnPerPath = (factors + sites) * StepsDrawn;
        var ownDrawn = drawn.AsSpan(path * drawnPerPath, drawnPerPath);
        int stepInDrawn = Conditions.Step % StepsDrawn;
        if (stepInDrawn == 0)
            Draw(path, ownDrawn);

        WriteTime(slots, ref discounting[path]);

        for (int i = 0; i < factors; i++)
            innovations[i] = ownDrawn[(i * StepsDrawn) + stepInDrawn];
        if (economy.CorrelationCholesky is { } cholesky)
            Matrices.MultiplyByLower(cholesky, innovations);
        var ownMotions = MotionsOf(path);
        for (int i = 0; i < factors; i++)
            slots[layout.FirstFactor + i] = ownMotions[i].Advance(innovations[i]);

        for (int i = 0; i < sites; i++)
            slots[layout.FirstSite + i] = ownDrawn[((factors + i) * StepsDrawn) + stepInDrawn];

        // A profile may use all that comes before it.
        for (int i = 0; i < economy.Profiles.Length; i++)
            slots[layout.FirstProfile + i] = economy.Profiles[i].At(slots);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Conditions.Step);
        writer.WriteNumbers(drawn);
        writer.WriteNumbers(motions);
        writer.WriteNumbers(discounting);
        for (int path = 0; path < Conditions.Paths; path++)
            traces[path]?.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        Conditions.Step = reader.ReadInt32();
        reader.ReadNumbers(drawn);
        reader.ReadNumbers(motions);
        reader.ReadNumbers(discounting);
        for (int path = 0; path < Conditions.Paths; path++)
            traces[path]?.Restore(reader);
    }

    private Span<FactorMotion> MotionsOf(int path) => motions.AsSpan(path * factors, factors);

    private void WriteTime(Span<double> slots, ref PathDiscount discount)
    {
        int year = (Conditions.Step / stepsPerYear) + 1;
        int monthsPassed = stepsPerYear > 1 ? Conditions.Step : 0;
        slots[ConditionSlots.Year] = year;
        slots[ConditionSlots.Month] = ((economy.Calendar.Start.Month - 1 + monthsPassed) % 12) + 1;

        double timesEarned = year == economy.Years ? 1 + discount.PerpetuityMultiple : 1;
        slots[ConditionSlots.SpendingDiscount] = discount.Factor;
        slots[ConditionSlots.EarningsDiscount] = discount.Factor * timesEarned;
        discount.Factor *= discount.PerStep;
    }

    private void Draw(int path, Span<double> ownDrawn)
    {
        int step = Conditions.Step;
        var streams = Conditions.Replicas[path].Streams;
        for (int i = 0; i < factors; i++)
        {
            bool isNeeded = !economy.Factors[i].Volatility.IsZero || economy.CorrelationCholesky is not null;
            var normals = ownDrawn.Slice(i * StepsDrawn, StepsDrawn);
            if (isNeeded)
                streams.Stream(IFlowSource.FirstFreeChannel + i).Normal(step, normals);
        }

        // A replayed record may end before the steps do.
        long stepsLeft = (economy.Flows?.Length ?? long.MaxValue) - step;
        traces[path]?.Fill(ownDrawn[(factors * StepsDrawn)..], StepsDrawn, (int)Math.Clamp(stepsLeft, 0, StepsDrawn));
    }

    private struct PathDiscount
    {
        /// <summary>The present value of 1 in the current step.</summary>
        public double Factor;

        /// <summary>What a step multiplies that by.</summary>
        public double PerStep;

        /// <summary>What the years after the last are worth, as a multiple of it.</summary>
        public double PerpetuityMultiple;
    }
}
