using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Accounts;

/// <summary>The columns of the authority's ledger.</summary>
internal static class AuthorityMeasures
{
    public const int Welfare = 0;
    public const int AnnualWelfare = 1;
    public const int ConsumerSurplus = 2;
    public const int Shortage = 3;
    public const int Available = 4;
    public const int Reserved = 5;
    public const int Used = 6;
    public const int Spilled = 7;
    public const int Evaporated = 8;
    public const int Storage = 9;
    public const int WaterPrice = 10;
    public const int Revenue = 11;

    private const int FirstMarket = 12;
    private const int PerMarket = 2;

    public static int Price(int market) => FirstMarket + (PerMarket * market);

    public static int Quantity(int market) => Price(market) + 1;

    /// <summary>The reserved uses' deficits follow the markets.</summary>
    public static int FirstDeficit(int markets) => FirstMarket + (PerMarket * markets);

    /// <summary>By column; null for one that this economy has no use for.</summary>
    public static ActorMeasure?[] Of(Economy economy)
    {
        var policy = economy.Policy;
        bool evaporates = policy.Storage is { Evaporation.IsZero: false };
        bool sells = policy.Distribution == DistributionRule.Price;
        return
        [
            new("welfare", Accumulation.Total, IsMoney: true),
            new("annual_welfare", Accumulation.Flow, IsMoney: true),
            new("consumer_surplus", Accumulation.Flow, IsMoney: true),
            new("shortage", Accumulation.Level),
            WaterFlow("water.available"),
            policy.Reserved.Length > 0 ? WaterFlow("water.reserved") : null,
            WaterFlow("water.used"),
            WaterFlow("water.spilled"),
            evaporates ? WaterFlow("water.evaporated") : null,
            policy.Storage is not null ? new("authority.storage", Accumulation.Level, IsVolume: true) : null,
            sells ? new("water.price", Accumulation.Level) : null,
            sells || !policy.Charge.IsZero ? new("authority.revenue", Accumulation.Flow, IsMoney: true) : null,
            .. economy.Markets.SelectMany(OfMarket),
            .. policy.Reserved.Select(use => WaterFlow($"{use.Name}.deficit")),
        ];
    }

    private static ActorMeasure WaterFlow(string name) => new(name, Accumulation.Flow, IsVolume: true);

    private static ActorMeasure[] OfMarket(Market market) =>
        [new($"{market.Name}.price", Accumulation.Level), new($"{market.Name}.quantity", Accumulation.Flow)];
}
