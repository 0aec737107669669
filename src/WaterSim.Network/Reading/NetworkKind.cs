using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Report;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;
using WaterSim.Studies.Reporting;

namespace WaterSim.Network.Reading;

/// <summary>Reads <c>kind: network</c>.</summary>
internal sealed class NetworkKind : IModelKind
{
    private const long MaxYears = 100_000_000,
        LongestHorizon = 10_000;
    private const int MaxDaysPerStep = 365;

    public string Name => "network";

    public ObjectSchema Keys => NetworkSchemas.Model;

    public IModelSection Section => new NetworkSection();

    public ModelDefinition? Read(Section model, ModelContext context)
    {
        var givenStep = model["step"]?.Choice<TimeStep>(TimeSteps.Names);
        var step = givenStep ?? TimeStep.Day;
        string? unit = ReadUnit(model["unit"]);
        var inflows =
            model["inflows"] is { } field && givenStep is not null
                ? InflowsReader.Read(field, context, step, unit, NamesUsed(model, context))
                : null;
        var scope = new FormulaScope(context, ReadClock(model, context, step, inflows?.Source), unit)
        {
            ForgivesUnknownNames = model["inflows"] is not null && inflows is null,
            OtherNames = inflows?.Columns ?? [],
        };

        var readElements = new BasinReader(scope).Declare(model);
        var named = DefineNames(model, scope, inflows?.Source);
        var (nodes, links) = readElements();
        foreach (var entry in named)
            scope.Resolve(entry.Name, entry);

        var annualCost = scope.Read(model["annual_cost"], Quantity.Any) ?? 0;
        bool hasTrend = scope.HasTrend || inflows?.Source.IsStationary == false;
        var basin = new Basin(nodes, links, scope.Clock)
        {
            Unit = unit,
            Currency = model["currency"]?.Text(),
            AnnualCost = annualCost,
            Economics = ReadEconomics(model["economics"], scope, hasTrend),
            TailShare = (double)(1 - (decimal)(model["cvar_level"]?.Number(atLeast: 0, below: 1) ?? 0.95)),
            Requirements = scope.Requirements,
        };
        var written = new BasinStep(basin);
        var definition = new NetworkDefinition(
            written,
            inflows,
            new OutputsReader(written, scope, context, model),
            hasTrend
        );
        new NetworkChecks(definition, context).Run();
        return definition;
    }

    private static string? ReadUnit(Field? field)
    {
        string? unit = field?.Text();
        if (unit is not null && FlowUnit.Parse(unit) is { IsRate: true })
        {
            field!.Error(
                $"The model's unit must be a volume, but {unit} is a rate.",
                $"Use one such as hm3. A record in {unit} says so with \"inflows.unit\", and a number with \"5 {unit}\"."
            );
        }

        return unit;
    }

    private static Clock ReadClock(Section model, ModelContext context, TimeStep step, IFlowSource? flows)
    {
        int daysPerStep = (int)(model["days_per_step"]?.Integer(1, MaxDaysPerStep) ?? 1);
        if (daysPerStep > 1 && step != TimeStep.Day)
            model["days_per_step"]!.Error(
                "\"days_per_step\" goes with \"step: day\".",
                "Change the step, or remove this."
            );
        var first = flows?.Start ?? model["start"]?.Days()?.First ?? StepCalendar.DefaultStart;
        var timeline = new Timeline(new StepCalendar(step, first), step == TimeStep.Day ? daysPerStep : 1);
        if (model["start"] is { } start && model["inflows"] is not null)
            start.Error("A model with inflows starts when they do.", "Move \"start\" under \"inflows\".");

        long warmupYears = context.Integer(model["warmup_years"], 0, MaxYears) ?? 0,
            warmup = timeline.StepsIn(warmupYears);
        long? available = (flows?.Length / timeline.DaysPerStep) - warmup;
        long? steps = context.Integer(model["years"], 1, MaxYears) is { } years
            ? timeline.StepsIn(warmupYears + years) - warmup
            : context.Integer(model["steps"], 1, MaxYears);
        var length = model["years"] ?? model["steps"];
        if (model["years"] is not null && model["steps"] is { } both)
        {
            both.Error("\"years\" and \"steps\" say the same thing in two ways.", "Keep one.");
        }
        else if (available < (steps ?? 1))
        {
            (length ?? model["warmup_years"] ?? model["inflows"])!.Error(
                $"The record has {Figures.Count(flows!.Length!.Value, step.Name())}, but a replication needs {(warmup + (steps ?? 1)) * timeline.DaysPerStep:N0}, warm-up included.",
                "Ask for fewer years, leave them out to replay all of it, or use \"generator: auto\"."
            );
        }
        else if (length is null && available is null && (flows is not null || model["inflows"] is null))
        {
            model.Field.Error(
                "A network model needs \"years\".",
                "Add the number of years in a replication, as in \"years: 50\"."
            );
        }

        return new Clock(timeline, warmupYears, Math.Max(1, steps ?? available ?? timeline.StepsIn(MaxYears)));
    }

    /// <summary>
    /// Gives meanings to profiles, rules, the calendar and the record's columns, and lists the first two.
    /// </summary>
    private static List<Field> DefineNames(Section model, FormulaScope scope, IFlowSource? flows)
    {
        List<Field> named = [.. model["profiles"]?.Entries() ?? [], .. model["rules"]?.Entries() ?? []];
        foreach (var profile in model["profiles"]?.Entries().Where(entry => entry.Node is not Sequence) ?? [])
            profile.List();
        foreach (var entry in named)
        {
            if (scope.Knows(entry.Name) || entry.Name is "month" or "year")
                scope.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" already means something else.",
                    "Give each parameter, profile and rule a name of its own."
                );
            scope.Define(entry.Name, () =>
                (entry.Node is Mapping ? LookupTables.Rule(scope, entry) : scope.Read(entry, Quantity.SignedFlow))
                ?? new Variable()
            );
        }

        var clock = scope.Clock;
        scope.Define("month", () => clock.Month);
        scope.Define("year", () => Trending(clock.Year));
        foreach (var (site, name) in flows?.Sites.Index() ?? [])
        {
            if (scope.Knows(name))
                model["inflows"]!.Warning(
                    $"\"{name}\" is a site of the inflows, but formulas take it in its other meaning.",
                    "Rename the parameter, profile, rule or site."
                );
            scope.Define(name, () => new FlowColumn(site));
        }

        scope.Define("week", () => clock.Week);
        scope.Define("day_of_year", () => clock.DayOfYear);
        scope.Define("days", () => clock.Days);
        scope.Define("calendar_year", () => Trending(clock.CalendarYear));
        return named;

        Term Trending(Term year)
        {
            scope.HasTrend = true;
            return year;
        }
    }

    /// <summary>The names that could be columns of the record, so that only those are read and fitted.</summary>
    private static HashSet<string> NamesUsed(Section model, ModelContext context)
    {
        HashSet<string> names = [];
        var ignored = new Diagnostics();
        foreach (string key in (string[])["nodes", "links", "profiles", "rules", "classes", "annual_cost"])
            Visit(model[key]?.Node, isNamedByUser: true);
        names.ExceptWith([.. context.Parameters.AllNames, "month", "year"]);
        names.ExceptWith(
            new[] { model["profiles"], model["rules"] }
                .SelectMany(field => (field?.Node as Mapping)?.Entries ?? [])
                .Select(entry => entry.Key.Text)
        );
        return names;

        void Visit(DocumentNode? node, bool isNamedByUser = false)
        {
            if (node is Sequence { Items: [Scalar { IsQuoted: false } only] })
                names.Add(only.Text);
            if (node is Scalar { IsNull: false } scalar)
                names.UnionWith(
                    ignored.Catch(() => ExpressionParser.Parse(FormulaScope.SplitUnit(scalar.Text).Formula))?.Names()
                        ?? []
                );
            foreach (var item in node is Sequence { Items: not [Scalar] } list ? list.Items : [])
                Visit(item);
            foreach (var (key, value) in (node as Mapping)?.Entries ?? [])
            {
                if (isNamedByUser || key.Text is not ("type" or "from" or "to" or "name" or "class"))
                    Visit(value);
            }
        }
    }

    private static Economics? ReadEconomics(Field? field, FormulaScope scope, bool hasTrend)
    {
        if (field?.Section(NetworkSchemas.Economics) is not { } keys)
            return null;

        string method = keys["discounting"]?.Choice("auto", "mean-year", "year-by-year") ?? "auto";
        bool yearByYear = method == "year-by-year" || (method == "auto" && hasTrend);
        long years = scope.Clock.ObservedYears,
            horizon = keys["horizon"]?.Integer(1, LongestHorizon) ?? years;
        if (yearByYear && horizon > years)
            keys["horizon"]!.Error(
                $"Discounting year by year over {horizon} years needs them all simulated, but the model has {years}.",
                "Raise \"years\", or lower this."
            );
        return new Economics(scope.Fixed(keys["discount_rate"], Quantity.Share) ?? 0, horizon, yearByYear);
    }
}
