using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads the <c>producers</c>.</summary>
/// <param name="discountRate">The threshold of a producer that states none.</param>
internal sealed class FirmReader(AmountReader amounts, Amount discountRate, int stepsPerYear)
{
    public const int MaxProducers = 200;

    private const double MaxLeadYears = 100;

    /// <returns>Market by market.</returns>
    public Firm[] Read(List<Field> producers, Section[] markets)
    {
        List<string> marketNames = [.. markets.Select(market => market.Field.Name)];
        return [.. producers.Select(entry => Read(entry, marketNames)).OrderBy(firm => firm.Market)];
    }

    /// <summary>The first market stands in for an unknown one, so that checking goes on.</summary>
    private static int ReadMarket(Field? field, List<string> markets)
    {
        if (field?.Text() is not { } name)
            return 0;
        if (markets.Contains(name))
            return markets.IndexOf(name);

        field.Error($"There is no market \"{name}\".", Spelling.Advise(name, markets, "markets"));
        return 0;
    }

    private Firm Read(Field entry, List<string> markets)
    {
        var keys = entry.Section(EcosystemSchemas.Producer, $"producer \"{entry.Name}\"");
        return new Firm(
            entry.Name,
            ReadMarket(keys["market"], markets),
            amounts.ReadOrZero(keys["capacity"]),
            amounts.ReadOrZero(keys["unit_cost"]),
            amounts.ReadOrZero(keys["water_per_unit"])
        )
        {
            FixedCost = amounts.ReadOrZero(keys["fixed_cost"]),
            Depreciation = amounts.ReadOrZero(keys["depreciation"], Bounds.Share),
            Inflow = amounts.ReadOrZero(keys["inflow"], Bounds.Any),
            Storage = ReadStorage(keys),
            Investment = ReadInvestment(keys),
        };
    }

    private ProducerReservoir? ReadStorage(Section producer)
    {
        if (producer["storage"]?.Section(EcosystemSchemas.ProducerReservoir) is not { } keys)
            return null;

        return new ProducerReservoir(
            amounts.ReadOrZero(keys["capacity"]),
            amounts.ReadInitial(keys),
            amounts.Read(keys["release"], Bounds.Share) ?? Amount.One
        );
    }

    private Investment? ReadInvestment(Section producer)
    {
        if (producer["investment"]?.Section(EcosystemSchemas.Investment) is not { } keys)
            return null;

        // Room is kept for the longest lead time of any alternative, so a search cannot lengthen it.
        double longestLead = LongestLead(keys["lead_time"]);
        string leadRange = $"from 0 to {MaxLeadYears} years, and in a search no longer than the model's own value";
        var investment = new Investment(
            UnitCost: amounts.ReadOrZero(keys["unit_cost"], Bounds.Positive),
            Step: amounts.ReadOrZero(keys["step"], Bounds.Positive),
            Limit: amounts.ReadOrZero(keys["limit"]),
            Threshold: amounts.Read(keys["threshold"], Bounds.Any) ?? discountRate,
            LeadTime: amounts.ReadFixed(keys["lead_time"], new Bounds(0, longestLead, leadRange)),
            MaxLeadSteps: Investment.LeadSteps(longestLead, stepsPerYear),
            Averaging: amounts.ReadFixed(keys["averaging"], Bounds.NotNegative),
            Where: (keys["step"] ?? keys.Field).Where
        );
        CheckRoomToBuild(investment, keys, producer);
        return investment;
    }

    private double LongestLead(Field? leadTime)
    {
        double longest = 0;
        amounts.CheckEach([leadTime], values =>
        {
            if (values[0] > longest)
                longest = Math.Min(MaxLeadYears, values[0]);
        });
        return longest;
    }

    /// <summary>Room for too many steps is an error, and room for none is worth a warning.</summary>
    private void CheckRoomToBuild(Investment investment, Section keys, Section producer)
    {
        bool hasNoRoom = false;
        amounts.CheckEach([keys["limit"], keys["step"], producer["capacity"]], values =>
        {
            double room = values[0] - values[2];
            double step = values[1];
            hasNoRoom = step > 0 && investment.Sizes(room, step) == 0;
        });

        // Depreciation makes room, and among several alternatives one may be meant never to build.
        if (hasNoRoom && producer["depreciation"] is null && amounts.Context.Alternatives.Count == 1)
        {
            string message = $"\"{producer.Field.Name}\" can never build: one step would take it past its limit.";
            keys["limit"]?.Warning(message, "\"limit\" is its whole capacity, not the addition.");
        }
    }
}
