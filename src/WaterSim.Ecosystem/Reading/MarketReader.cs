using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads the <c>markets</c>.</summary>
internal sealed class MarketReader(AmountReader amounts)
{
    private static readonly string[] LinearKeys = ["intercept", "slope"];
    private static readonly string[] IsoelasticKeys = ["elasticity", "price", "quantity"];

    private static readonly Bounds SlopeBounds = Bounds.NotNegative with
    {
        Words = "0 or more: the price is intercept - slope x quantity, and demand cannot slope upward",
    };

    private static readonly Bounds ElasticityBounds = new(
        0.01,
        50,
        "from 0.01 to 50, written without its minus sign: demand cannot slope upward"
    );

    /// <param name="firms">Market by market.</param>
    public Market[] Read(Section[] markets, Firm[] firms)
    {
        return [.. markets.Select((keys, market) => Read(keys, FirmsBefore(market)..FirmsBefore(market + 1)))];

        int FirmsBefore(int market) => firms.Count(firm => firm.Market < market);
    }

    private static void CheckKeysOfDemand(Section keys, bool isIsoelastic)
    {
        const string Fix = "Give \"intercept\" and \"slope\", or else \"elasticity\", \"price\" and \"quantity\".";
        string[] needed = isIsoelastic ? IsoelasticKeys : LinearKeys;
        string[] foreign = isIsoelastic ? LinearKeys : ["max_price"];
        if (foreign.Any(key => keys[key] is not null))
            keys.Field.Error($"Market \"{keys.Field.Name}\" mixes two kinds of demand.", Fix);
        else if (needed.FirstOrDefault(key => keys[key] is null) is { } missing)
            keys.Field.Error($"Market \"{keys.Field.Name}\" needs \"{missing}\".", Fix);
    }

    private Market Read(Section keys, Range firms)
    {
        string name = keys.Field.Name;
        bool isCournot = keys["competition"]?.Choice("cournot", "price-taking") != "price-taking";
        bool isIsoelastic = IsoelasticKeys.Any(key => keys[key] is not null);
        CheckKeysOfDemand(keys, isIsoelastic);

        var renewables = amounts.ReadOrZero(keys["renewables"]);
        if (isIsoelastic)
        {
            var price = amounts.ReadOrZero(keys["price"], Bounds.Positive);
            var quantity = amounts.ReadOrZero(keys["quantity"], Bounds.Positive);
            var elasticity = amounts.ReadOrZero(keys["elasticity"], ElasticityBounds);
            var maxPrice = amounts.Read(keys["max_price"], Bounds.Positive);
            return new IsoelasticMarket(name, firms, isCournot, renewables, price, quantity, elasticity, maxPrice);
        }

        var intercept = amounts.ReadOrZero(keys["intercept"]);
        var slope = amounts.ReadOrZero(keys["slope"], SlopeBounds);
        return new LinearMarket(name, firms, isCournot, renewables, intercept, slope);
    }
}
