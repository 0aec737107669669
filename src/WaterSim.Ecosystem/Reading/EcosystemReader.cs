using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Models;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads an ecosystem's top-level keys, and hands each part to its own reader.</summary>
internal sealed class EcosystemReader(Section model, ModelContext context)
{
    private const int MaxYears = 1000;

    // Of markets, factors or profiles.
    private const int MaxEntries = 200;

    private static readonly Bounds DiscountBounds = Bounds.Share with { Words = "from 0 to 1, as in 0.08 for 8%" };
    private static readonly Bounds GrowthBounds = new(-1, 1, "from -1 to 1");

    public EcosystemDefinition Read()
    {
        var step = model["step"]?.Choice("year", "month") == "month" ? TimeStep.Month : TimeStep.Year;
        string? unit = ReadUnit();
        var inflows = ReadInflows(step, unit);
        var flows = inflows?.Source;

        // Names are defined first, so that every formula after them can use them.
        var marketFields = Entries("markets", min: 1, MaxEntries);
        var factorFields = Entries("factors", min: 0, MaxEntries);
        var profileFields = Entries("profiles", min: 0, MaxEntries);
        var slots = new ConditionSlots(
            Parameters: context.Parameters.Names.Count,
            Factors: marketFields.Count + factorFields.Count,
            Sites: flows?.Sites.Count ?? 0,
            Profiles: profileFields.Count
        );
        var amounts = new AmountReader(context, isMonthly: step == TimeStep.Month)
        {
            ForgivesUnknownNames = model["inflows"] is not null && inflows is null,
        };
        DefineFactors(marketFields, factorFields, slots, amounts);
        DefineSites(flows, slots, amounts);
        var profiles = ReadProfiles(profileFields, slots, amounts);

        // A market's level of demand is a factor too.
        var markets = Sections(marketFields, EcosystemSchemas.Market, "market");
        Section[] factors = [.. markets, .. Sections(factorFields, EcosystemSchemas.Factor, "factor")];
        var discountRate = amounts.ReadFixed(model["discount_rate"], DiscountBounds);
        var producers = Entries("producers", min: 1, FirmReader.MaxProducers);
        var firms = new FirmReader(amounts, discountRate, step.Seasons()).Read(producers, markets);

        var economy = new Economy
        {
            Firms = firms,
            Markets = new MarketReader(amounts).Read(markets, firms),
            Calendar = new StepCalendar(
                step,
                flows?.Start ?? model["start"]?.Days()?.First ?? StepCalendar.DefaultStart
            ),
            Years = ReadYears(flows, step),
            Slots = slots,
            Unit = unit,
            Currency = model["currency"]?.Text(),
            Flows = flows,
            Profiles = profiles,
            DiscountRate = discountRate,
            Perpetuity = ReadPerpetuity(markets, amounts),
            Factors = Array.ConvertAll(factors, keys => FactorReader.Read(keys, amounts)),
            CorrelationCholesky = FactorReader.ReadCorrelation(model["correlation"], factors),
            Policy = new PolicyReader(amounts, firms).Read(model),
        };
        var objectives = ObjectivesReader.Read(economy, model, context);
        return new EcosystemDefinition(new EcosystemModel(economy, objectives), inflows);
    }

    private static Section[] Sections(List<Field> entries, ObjectSchema schema, string what) =>
        [.. entries.Select(entry => entry.Section(schema, $"{what} \"{entry.Name}\""))];

    private static void DefineFactors(
        List<Field> markets,
        List<Field> factors,
        ConditionSlots slots,
        AmountReader amounts
    )
    {
        foreach (var (i, market) in markets.Index())
            amounts.Define($"{market.Name}.level", slots.FirstFactor + i, market.KeyWhere);
        foreach (var (i, factor) in factors.Index())
            amounts.Define(factor.Name, slots.FirstFactor + markets.Count + i, factor.KeyWhere);
    }

    // Each may use those before it.
    private static Amount[] ReadProfiles(List<Field> fields, ConditionSlots slots, AmountReader amounts)
    {
        var profiles = new Amount[fields.Count];
        foreach (var (i, field) in fields.Index())
        {
            profiles[i] = amounts.ReadOrZero(field, Bounds.Any);
            amounts.Define(field.Name, slots.FirstProfile + i, field.KeyWhere);
        }

        return profiles;
    }

    private void DefineSites(IFlowSource? flows, ConditionSlots slots, AmountReader amounts)
    {
        if (flows is null || model["inflows"] is not { } field)
            return;
        foreach (var (i, site) in flows.Sites.Index())
            amounts.Define(site, slots.FirstSite + i, field.Where);
    }

    private string? ReadUnit()
    {
        if (model["unit"] is not { } field || field.Text() is not { } unit)
            return null;

        if (FlowUnit.Parse(unit) is { IsRate: true })
        {
            field.Error(
                $"Water is counted by volume, but {unit} is a rate.",
                $"Use a unit such as hm3. A record in {unit} says so with \"inflows.unit\"."
            );
        }

        return unit;
    }

    private ModelInflows? ReadInflows(TimeStep step, string? unit)
    {
        if (model["inflows"] is not { } field)
            return null;
        return InflowsReader.Read(field, context, step, unit, PossibleSites.In(model, context.Parameters));
    }

    private List<Field> Entries(string key, int min, int max)
    {
        if (model[key] is not { } field)
            return [];

        var entries = field.Entries();
        if (entries.Count < min || entries.Count > max)
            field.Error($"\"{key}\" has {entries.Count:N0} entries.", $"Give from {min} to {max}.");
        return [.. entries.Take(max)];
    }

    private int ReadYears(IFlowSource? flows, TimeStep step)
    {
        long? asked = context.Integer(model["years"], 1, MaxYears);
        long? recorded = flows?.Length / step.Seasons();
        bool hasInflows = model["inflows"] is not null;
        if (hasInflows)
            model["start"]?.Error("A model with inflows starts when they do.", "Move \"start\" under \"inflows\".");

        if (recorded < (asked ?? 1))
        {
            var atFault = model["years"] ?? model.Field;
            atFault.Error(
                $"The record has only {Figures.Count(recorded.Value, "whole year")}.",
                "Ask for fewer, or use \"generator: auto\"."
            );
        }

        // Inflows that could not be read might have given the years.
        bool areInflowsFaulty = hasInflows && flows is null;
        if (model["years"] is null && recorded is null && !areInflowsFaulty)
            model.Field.Error("An ecosystem needs \"years\".", "Add the length of a path, as in \"years: 40\".");
        return (int)Math.Clamp(asked ?? recorded ?? 1, 1, MaxYears);
    }

    private Perpetuity? ReadPerpetuity(Section[] markets, AmountReader amounts)
    {
        if (model["perpetuity"] is not { } field)
            return null;
        bool isFlag = field.Node is Scalar;
        if (isFlag && field.Flag() != true)
            return null;

        var growth = isFlag ? null : field.Section(EcosystemSchemas.Perpetuity)["growth"];
        var perpetuity = new Perpetuity(amounts.ReadFixed(growth, GrowthBounds), (growth ?? field).Where);

        // Neither earnings nor any market's demand may grow as fast as money is discounted.
        var rate = model["discount_rate"];
        if (growth is null)
            amounts.CheckEach([rate], values => perpetuity.Multiple(values[0], growth: 0));
        else
            amounts.CheckEach([rate, growth], values => perpetuity.Multiple(values[0], growth: values[1]));
        foreach (var drift in markets.Select(market => market["drift"]).OfType<Field>())
        {
            var ofDemand = perpetuity with { Where = drift.Where };
            amounts.CheckEach([rate, drift], values => ofDemand.Multiple(values[0], growth: Math.Exp(values[1]) - 1));
        }

        return perpetuity;
    }
}
