using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads the markets and their producers.</summary>
internal sealed class IndustryReader
{
    public const int MaxProducers = 200;

    private const double LongestLead = 100;

    private static readonly Bounds Downward = Bounds.NotNegative with
    {
        Words = "0 or more: the price is intercept - slope x quantity, and demand cannot slope upward",
    };
    private static readonly Bounds Elastic = new(
        0.01,
        50,
        "from 0.01 to 50, written without its minus sign: demand cannot slope upward"
    );
    private static readonly string[] LinearKeys = ["intercept", "slope"],
        CurveKeys = ["elasticity", "price", "quantity"];

    private readonly AmountReader amounts;
    private readonly Amount discountRate;
    private readonly int stepsPerYear;

    public IndustryReader(
        AmountReader amounts,
        Section[] markets,
        List<Field> producers,
        Amount discountRate,
        int stepsPerYear
    )
    {
        (this.amounts, this.discountRate, this.stepsPerYear) = (amounts, discountRate, stepsPerYear);
        List<string> names = [.. markets.Select(market => market.Field.Name)];
        Firms =
        [
            .. producers
                .Select(entry => Firm(entry.Section(EcosystemSchemas.Producer, $"producer \"{entry.Name}\""), names))
                .OrderBy(firm => firm.Market),
        ];
        Markets =
        [
            .. markets.Select(
                (keys, m) => Market(keys, Firms.Count(firm => firm.Market < m)..Firms.Count(firm => firm.Market <= m))
            ),
        ];
    }

    public Firm[] Firms { get; }

    public Market[] Markets { get; }

    private Amount Read(Field? field, Bounds? bounds = null) =>
        amounts.Read(field, bounds ?? Bounds.NotNegative) ?? Amount.Zero;

    private Market Market(Section keys, Range firms)
    {
        string name = keys.Field.Name;
        bool isCurve = CurveKeys.Any(key => keys[key] is not null),
            isCournot = keys["competition"]?.Choice("cournot", "price-taking") != "price-taking";
        if (isCurve ? LinearKeys.Any(key => keys[key] is not null) : keys["max_price"] is not null)
            keys.Field.Error(
                $"Market \"{name}\" mixes two kinds of demand.",
                "Give \"intercept\" and \"slope\", or else \"elasticity\", \"price\" and \"quantity\"."
            );
        else if ((isCurve ? CurveKeys : LinearKeys).FirstOrDefault(key => keys[key] is null) is { } missing)
            keys.Field.Error(
                $"Market \"{name}\" needs \"{missing}\".",
                "Give \"intercept\" and \"slope\", or else \"elasticity\", \"price\" and \"quantity\"."
            );

        var renewables = Read(keys["renewables"]);
        return isCurve
            ? new IsoelasticMarket(
                name,
                firms,
                isCournot,
                renewables,
                Read(keys["price"], Bounds.Positive),
                Read(keys["quantity"], Bounds.Positive),
                Read(keys["elasticity"], Elastic),
                amounts.Read(keys["max_price"], Bounds.Positive)
            )
            : new LinearMarket(
                name,
                firms,
                isCournot,
                renewables,
                Read(keys["intercept"]),
                Read(keys["slope"], Downward)
            );
    }

    private Firm Firm(Section keys, List<string> markets)
    {
        string? market = keys["market"]?.Text();
        if (market is not null && !markets.Contains(market))
            keys["market"]!.Error($"There is no market \"{market}\".", Spelling.Advise(market, markets, "markets"));

        return new Firm(
            keys.Field.Name,
            Math.Max(0, markets.IndexOf(market ?? "")),
            Read(keys["capacity"]),
            Read(keys["unit_cost"]),
            Read(keys["water_per_unit"])
        )
        {
            FixedCost = Read(keys["fixed_cost"]),
            Depreciation = Read(keys["depreciation"], Bounds.Share),
            Inflow = Read(keys["inflow"], Bounds.Any),
            Storage = keys["storage"]?.Section(EcosystemSchemas.Pond) is { } pond
                ? new Pond(
                    Read(pond["capacity"]),
                    amounts.Initial(pond),
                    amounts.Read(pond["release"], Bounds.Share) ?? Amount.One
                )
                : null,
            Investment = keys["investment"]?.Section(EcosystemSchemas.Investment) is { } terms
                ? Investment(terms, keys)
                : null,
        };
    }

    private Investment Investment(Section keys, Section producer)
    {
        // Room is kept for the longest lead time of any alternative, so a search cannot lengthen it.
        double longest = 0;
        amounts.CheckEach([keys["lead_time"]], values =>
            longest = values[0] > longest ? Math.Min(LongestLead, values[0]) : longest
        );
        var investment = new Investment(
            Read(keys["unit_cost"], Bounds.Positive),
            Read(keys["step"], Bounds.Positive),
            Read(keys["limit"]),
            amounts.Read(keys["threshold"], Bounds.Any) ?? discountRate,
            amounts.Fixed(
                keys["lead_time"],
                new(0, longest, $"from 0 to {LongestLead} years, and in a search no longer than the model's own value")
            ) ?? Amount.Zero,
            Ecosystem.Economies.Investment.LeadSteps(longest, stepsPerYear),
            amounts.Fixed(keys["averaging"], Bounds.NotNegative) ?? Amount.Zero,
            (keys["step"] ?? keys.Field).Where
        );

        bool canBuild = true;
        amounts.CheckEach([keys["limit"], keys["step"], producer["capacity"]], values =>
            canBuild = !(values[1] > 0) || investment.Sizes(values[0] - values[2], values[1]) > 0
        );
        if (!canBuild && producer["depreciation"] is null && amounts.Context.Alternatives.Count == 1)
            keys["limit"]!.Warning(
                $"\"{producer.Field.Name}\" can never build: one step would take it past its limit.",
                "\"limit\" is its whole capacity, not the addition."
            );
        return investment;
    }
}
