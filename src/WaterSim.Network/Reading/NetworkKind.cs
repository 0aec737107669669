using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Basins;
using WaterSim.Network.Checks;
using WaterSim.Network.Report;
using WaterSim.Studies.Models;
using WaterSim.Studies.Reporting;

namespace WaterSim.Network.Reading;

/// <summary>Reads <c>kind: network</c>.</summary>
internal sealed class NetworkKind : IModelKind
{
    private const long MaxHorizon = 10_000;
    private const double DefaultCvarLevel = 0.95;

    public string Name => "network";

    public ObjectSchema Keys => NetworkSchemas.Model;

    public IModelSection Section => new NetworkSection();

    public ModelDefinition? Read(Section model, ModelContext context)
    {
        var step = model["step"]?.Choice<TimeStep>(TimeSteps.Names);
        var unit = ModelUnit.Read(model["unit"]);
        var inflows = ReadInflows(model, context, step, unit);

        // If the step is wrong, the shortest lets the most of the rest be checked.
        var clock = ClockReader.Read(model, context, step ?? TimeStep.Day, inflows?.Source);
        var scope = new FormulaScope(context.Parameters)
        {
            HasUnknownColumns = model["inflows"] is not null && inflows is null,
            OtherNames = inflows?.Columns ?? [],
        };
        var numbers = new TermReader(scope, clock, unit, context.Diagnostics);

        var (basin, hasTrend) = ReadBasin(model, numbers, inflows);
        var basinStep = new BasinStep(basin);
        var outputs = new OutputsReader(model, basinStep.Outputs, scope, context);
        var definition = new NetworkDefinition(basinStep, inflows, outputs, hasTrend);
        NetworkChecks.Run(definition, context);
        return definition;
    }

    private static ModelInflows? ReadInflows(Section model, ModelContext context, TimeStep? step, ModelUnit unit)
    {
        if (model["inflows"] is not { } field || step is null)
            return null;
        var wantedColumns = ColumnNameFinder.Find(model, context.Parameters);
        return InflowsReader.Read(field, context, step.Value, unit.Name, wantedColumns);
    }

    private static (Basin Basin, bool HasTrend) ReadBasin(Section model, TermReader numbers, ModelInflows? inflows)
    {
        var elements = BasinReader.Declare(model, numbers);
        var profilesAndRules = ModelNames.Define(model, numbers, inflows?.Source);
        var (nodes, links) = elements.Read();
        foreach (var entry in profilesAndRules)
            numbers.Scope.Resolve(entry.Name, entry);

        var annualCost = numbers.Read(model["annual_cost"], Quantity.Any) ?? 0;
        bool hasTrend = numbers.Scope.HasTrend || inflows is { Source.IsStationary: false };
        var basin = new Basin(nodes, links, numbers.Clock)
        {
            Unit = numbers.Unit.Name,
            Currency = model["currency"]?.Text(),
            AnnualCost = annualCost,
            Economics = ReadEconomics(model["economics"], numbers, hasTrend),
            TailShare = ReadTailShare(model["cvar_level"]),
            Requirements = numbers.Requirements,
        };
        return (basin, hasTrend);
    }

    // In decimals, so that 1 - 0.95 is 0.05 and not a little more.
    private static double ReadTailShare(Field? field)
    {
        double level = field?.Number(atLeast: 0, below: 1) ?? DefaultCvarLevel;
        return (double)(1 - (decimal)level);
    }

    private static Economics? ReadEconomics(Field? field, TermReader numbers, bool hasTrend)
    {
        if (field?.Section(NetworkSchemas.Economics) is not { } keys)
            return null;

        string method = keys["discounting"]?.Choice("auto", "mean-year", "year-by-year") ?? "auto";
        bool yearByYear = method == "year-by-year" || (method == "auto" && hasTrend);
        long years = numbers.Clock.ObservedYears;
        long horizon = keys["horizon"]?.Integer(1, MaxHorizon) ?? years;
        if (yearByYear && horizon > years)
        {
            keys["horizon"]
                ?.Error(
                    $"Discounting year by year over {horizon} years needs them all simulated, but the model has {years}.",
                    "Raise \"years\", or lower this."
                );
        }

        var discountRate = numbers.ReadFixed(keys["discount_rate"], Quantity.Share) ?? 0;
        return new Economics(discountRate, horizon, yearByYear);
    }
}
