using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Accounts;

/// <summary>The columns of a producer's ledger.</summary>
internal static class ProducerMeasures
{
    public const int Npv = 0;
    public const int Profit = 1;
    public const int Production = 2;
    public const int Capacity = 3;
    public const int WaterUsed = 4;
    public const int Storage = 5;
    public const int Spill = 6;
    public const int Spent = 7;

    /// <summary>1 in the step in which it first builds, and otherwise 0.</summary>
    public const int FirstInvestment = 8;

    /// <summary>The yearly return on its best expansion.</summary>
    public const int Roi = 9;

    public const string FirstInvestmentSuffix = ".invested";

    /// <summary>By column; null for one that this producer has no use for.</summary>
    public static ActorMeasure?[] Of(Firm firm) =>
        [
            new($"{firm.Name}.npv", Accumulation.Total, IsMoney: true),
            new($"{firm.Name}.profit", Accumulation.Flow, IsMoney: true),
            new($"{firm.Name}.production", Accumulation.Flow),
            new($"{firm.Name}.capacity", Accumulation.Level),
            new($"{firm.Name}.water", Accumulation.Flow, IsVolume: true),
            firm.Storage is null ? null : new($"{firm.Name}.storage", Accumulation.Level, IsVolume: true),
            firm.Inflow.IsZero ? null : new($"{firm.Name}.spill", Accumulation.Flow, IsVolume: true),
            firm.Investment is null ? null : new($"{firm.Name}.investment", Accumulation.Flow, IsMoney: true),
            firm.Investment is null ? null : new(firm.Name + FirstInvestmentSuffix, Accumulation.Total),
            firm.Investment is null ? null : new($"{firm.Name}.roi", Accumulation.Detail),
        ];
}
