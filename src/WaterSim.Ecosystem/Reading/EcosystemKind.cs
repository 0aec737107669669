using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Models;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads <c>kind: ecosystem</c>.</summary>
internal sealed class EcosystemKind : IModelKind
{
    private const int MaxYears = 1000,
        MaxFactors = 200;

    private static readonly Bounds Rate = Bounds.Share with { Words = "from 0 to 1, as in 0.08 for 8%" };

    public string Name => "ecosystem";

    public ObjectSchema Keys => EcosystemSchemas.Model;

    public ModelDefinition? Read(Section model, ModelContext context)
    {
        var step = model["step"]?.Choice("year", "month") == "month" ? TimeStep.Month : TimeStep.Year;
        string? unit = model["unit"]?.Text();
        if (unit is not null && FlowUnit.Parse(unit) is { IsRate: true })
            model["unit"]!.Error(
                $"Water is counted by volume, but {unit} is a rate.",
                $"Use a unit such as hm3. A record in {unit} says so with \"inflows.unit\"."
            );
        var inflows = model["inflows"] is { } field
            ? InflowsReader.Read(field, context, step, unit, NamesUsed(model, context))
            : null;
        var flows = inflows?.Source;

        List<Field> markets = Named(model["markets"], 1, MaxFactors),
            factors = Named(model["factors"], 0, MaxFactors),
            profiles = Named(model["profiles"], 0, MaxFactors);
        var slots = new ConditionSlots(
            context.Parameters.Names.Count,
            markets.Count + factors.Count,
            flows?.Sites.Count ?? 0,
            profiles.Count
        );
        var amounts = new AmountReader(context, step == TimeStep.Month)
        {
            ForgivesUnknownNames = model["inflows"] is not null && inflows is null,
        };
        foreach (var (f, entry) in markets.Concat(factors).Index())
            amounts.Define(
                f < markets.Count ? $"{entry.Name}.level" : entry.Name,
                slots.FirstFactor + f,
                entry.KeyWhere
            );
        foreach (var (s, site) in flows?.Sites.Index() ?? [])
            amounts.Define(site, slots.FirstSite + s, model["inflows"]!.Where);
        var seasonal = new Amount[profiles.Count];
        foreach (var (i, profile) in profiles.Index())
        {
            seasonal[i] = amounts.Read(profile, Bounds.Any) ?? Amount.Zero;
            amounts.Define(profile.Name, slots.FirstProfile + i, profile.KeyWhere);
        }

        Section[] marketKeys =
        [
            .. markets.Select(entry => entry.Section(EcosystemSchemas.Market, $"market \"{entry.Name}\"")),
        ];
        Section[] factorKeys =
        [
            .. marketKeys,
            .. factors.Select(entry => entry.Section(EcosystemSchemas.Factor, $"factor \"{entry.Name}\"")),
        ];
        var discountRate = amounts.Fixed(model["discount_rate"], Rate) ?? Amount.Zero;
        var industry = new IndustryReader(
            amounts,
            marketKeys,
            Named(model["producers"], 1, IndustryReader.MaxProducers),
            discountRate,
            step.Seasons()
        );
        var economy = new Economy
        {
            Calendar = new StepCalendar(
                step,
                flows?.Start ?? model["start"]?.Days()?.First ?? StepCalendar.DefaultStart
            ),
            Years = Years(model, context, flows, step),
            Slots = slots,
            Unit = unit,
            Currency = model["currency"]?.Text(),
            Flows = flows,
            Profiles = seasonal,
            DiscountRate = discountRate,
            Perpetuity = Perpetuity(model, marketKeys, amounts),
            Factors = Array.ConvertAll(factorKeys, keys => Factor(keys, amounts)),
            Mixing = Mixing(model["correlation"], [.. factorKeys.Select(keys => keys.Field.Name)]),
            Markets = industry.Markets,
            Firms = industry.Firms,
            Policy = new PolicyReader(amounts, industry.Firms).Read(model),
        };
        return new EcosystemDefinition(WithObjectives(economy, model, context), inflows);
    }

    private static List<Field> Named(Field? field, int least, int most)
    {
        var entries = field?.Entries() ?? [];
        if (entries.Count < least || entries.Count > most)
            field?.Error($"\"{field.Name}\" has {entries.Count:N0} entries.", $"Give from {least} to {most}.");
        return [.. entries.Take(most)];
    }

    private static int Years(Section model, ModelContext context, IFlowSource? flows, TimeStep step)
    {
        long? years = context.Integer(model["years"], 1, MaxYears),
            recorded = flows?.Length / step.Seasons();
        if (model["inflows"] is not null)
            model["start"]?.Error("A model with inflows starts when they do.", "Move \"start\" under \"inflows\".");
        if (recorded < (years ?? 1))
            (model["years"] ?? model.Field).Error(
                $"The record has only {Figures.Count(recorded.Value, "whole year")}.",
                "Ask for fewer, or use \"generator: auto\"."
            );
        else if (model["years"] is null && recorded is null && (flows is not null || model["inflows"] is null))
            model.Field.Error("An ecosystem needs \"years\".", "Add the length of a path, as in \"years: 40\".");
        return (int)Math.Clamp(years ?? recorded ?? 1, 1, MaxYears);
    }

    private static Factor Factor(Section keys, AmountReader amounts) =>
        new(
            keys.Field.Name,
            amounts.Fixed(keys["drift"], new(-1, 1, "from -1 to 1, as in 0.02 for 2%")) ?? Amount.Zero,
            amounts.Fixed(keys["volatility"], new(0, 5, "from 0 to 5, as in 0.2 for 20%")) ?? Amount.Zero,
            amounts.Fixed(keys["reversion"], Bounds.NotNegative) ?? Amount.Zero
        );

    private static Perpetuity? Perpetuity(Section model, Section[] markets, AmountReader amounts)
    {
        if (model["perpetuity"] is not { } field || (field.Node is Scalar && field.Flag() != true))
            return null;

        var growth = field.Node is Scalar ? null : field.Section(EcosystemSchemas.Perpetuity)["growth"];
        var perpetuity = new Perpetuity(
            amounts.Fixed(growth, new(-1, 1, "from -1 to 1")) ?? Amount.Zero,
            (growth ?? field).Where
        );
        amounts.CheckEach([model["discount_rate"], .. growth is null ? [] : (Field[])[growth]], values =>
            perpetuity.Multiple(values[0], values.ElementAtOrDefault(1))
        );
        foreach (var drift in markets.Select(market => market["drift"]).OfType<Field>())
            amounts.CheckEach([model["discount_rate"], drift], values =>
                (perpetuity with { Where = drift.Where }).Multiple(values[0], Math.Exp(values[1]) - 1)
            );
        return perpetuity;
    }

    private static double[][]? Mixing(Field? field, List<string> names)
    {
        if (field is null)
            return null;

        var keys = field.Node is Mapping ? field.Section(EcosystemSchemas.Correlation) : null;
        List<int> places = keys?["between"] is null ? [.. Enumerable.Range(0, names.Count)] : [];
        foreach (var entry in keys?["between"]?.List() ?? [])
        {
            int place = names.IndexOf(entry.Text() ?? "");
            if (place < 0)
                entry.Error(
                    $"There is no market or factor \"{entry.Text()}\".",
                    Spelling.Advise(entry.Text() ?? "", names, "names")
                );
            else if (places.Contains(place) || names.LastIndexOf(names[place]) != place)
                entry.Error(
                    $"\"{names[place]}\" is there twice.",
                    "Name each once, and give markets and factors different names."
                );
            places.Add(place);
        }

        if ((keys is null ? field : keys["matrix"]) is not { } matrix)
            return null;
        double[][] given = ModelNumbers.Plain.Correlation(matrix, places.Count, "market or factor");
        return Matrices.Cholesky(Matrices.Of(names.Count, names.Count, (i, j) => places.Contains(i)
                && places.Contains(j)
                    ? given[places.IndexOf(i)][places.IndexOf(j)]
                : i == j ? 1
                : 0));
    }

    private static EcosystemModel WithObjectives(Economy economy, Section model, ModelContext context)
    {
        List<string> names = [.. new EcosystemModel(economy, []).Info.Outputs.Select(output => output.Name)];
        foreach (var (name, _) in names.CountBy(name => name).Where(entry => entry.Value > 1))
            model.Field.Error(
                $"Two outputs would be called \"{name}\".",
                "Rename the producer, market or reserved use."
            );

        List<DerivedOutput> objectives = [];
        foreach (var entry in model["objectives"]?.Entries() ?? [])
        {
            if (names.Contains(entry.Name) || context.Parameters.AllNames.Contains(entry.Name))
                entry.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" is already an output or a parameter.",
                    "Give the objective another name."
                );
            int SlotOf(string name) =>
                context.Parameters.IndexOf(name) is >= 0 and var index
                    ? index
                    : context.Parameters.Names.Count + names.IndexOf(name);
            objectives.Add(
                new DerivedOutput(entry.Name, (context.Expression(entry, names) ?? new Constant(0)).Compile(SlotOf))
            );
            names.Add(entry.Name);
        }

        return new EcosystemModel(economy, [.. objectives]);
    }

    // The names that could be columns of the record, so that only those are read and fitted.
    private static HashSet<string> NamesUsed(Section model, ModelContext context)
    {
        static IEnumerable<string> In(Field field) =>
            field.Node switch
            {
                Mapping => field
                    .Entries()
                    .Where(entry =>
                        entry
                            is not {
                                Name: "market" or "priority" or "competition" or "distribution",
                                Node: not Mapping
                            }
                    )
                    .SelectMany(In),
                Sequence { Items: not [Scalar] } => field.List().SelectMany(In),
                _ => (field with { Diagnostics = new() }).Expression()?.Names() ?? [],
            };

        var own = ((string[])["factors", "profiles"])
            .SelectMany(key => model[key]?.Entries() ?? [])
            .Select(entry => entry.Name);
        var fields = ((string[])["water", "authority", "markets", "producers", "profiles"])
            .Select(key => model[key])
            .OfType<Field>();
        return [.. fields.SelectMany(In).Except([.. context.Parameters.AllNames, .. own, "month", "year"])];
    }
}
