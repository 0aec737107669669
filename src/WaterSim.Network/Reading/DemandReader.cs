using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the nodes of <c>type: demand</c>, and the classes that they share keys through.</summary>
internal sealed class DemandReader(
    TermReader numbers,
    NodeDirectory nodes,
    CapitalProjectReader projects,
    StorageTriggerReader triggers
)
{
    private static readonly Quantity GrowthRate = new(-1, 1, "a share a year, from -1 to 1");

    // A demand needs one of these to say how much its water matters.
    private static readonly string[] ImportanceKeys = ["deficit_cost", "deficit_curve", "priority"];

    private readonly Dictionary<string, Section> classes = [];
    private readonly DemandTierReader tiers = new(numbers);

    public ICollection<string> ClassNames => classes.Keys;

    public void DeclareClasses(Field? field)
    {
        foreach (var entry in field?.Entries() ?? [])
        {
            classes[entry.Name] = entry.Section(NetworkSchemas.DemandClass, $"class \"{entry.Name}\"");
            if (nodes.Names.Contains(entry.Name))
            {
                numbers.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" names both a class and a node, so their outputs would clash.",
                    "Rename one of them."
                );
            }
        }
    }

    public Demand Read(ElementName place, Section own)
    {
        string? className = own["class"]?.Text();
        var ofClass = className is null ? null : classes.GetValueOrDefault(className);
        var keys = new DemandKeys(own, ofClass);
        if (className is not null && ofClass is null)
            own["class"]
                ?.Error($"There is no class \"{className}\".", Spelling.Advise(className, ClassNames, "classes"));
        else
            CheckHasImportance(place.Name, keys);

        var deficitCurve = keys.Curve("deficit_curve", "deficit_cost");
        if (deficitCurve is not null && own["programmed_cost"] is { } unused)
        {
            unused.Error(
                "\"programmed_cost\" is not used beside a \"deficit_curve\".",
                "Make it the cost of the curve's first tier."
            );
        }

        var programmedShare = numbers.Read(keys["programmed_share"], Quantity.Share) ?? 0;
        var inFirstYear = numbers.Read(own["demand"], Quantity.Flow) ?? 0;
        var wanted = inFirstYear * ReadGrowthFactor(keys["growth"]) * projects.Read(own).InService;
        var deficitCosts = deficitCurve is null
            ? tiers.ReadDeficitCosts(place.Name, keys, programmedShare)
            : tiers.ReadDeficitCurve(deficitCurve);
        return new Demand(place, wanted)
        {
            Class = ofClass is null ? null : className,
            ProgrammedShare = programmedShare,
            DeficitCosts = deficitCosts,
            Benefits = tiers.ReadBenefits(keys),
            Priority = SharedKeys.Priority(keys["priority"]),
            AllowedShare = ReadHedging(keys["hedging"]) * ReadRestrictions(keys["restrictions"]),
            Slices = (int)(keys["shortage_slices"]?.Integer(1, FlowProblem.MaxSlices) ?? 1),
            Return = ReadReturnFlow(keys["return_flow"]),
            Project = projects.Read(own),
        };
    }

    private static void CheckHasImportance(string name, DemandKeys keys)
    {
        if (Array.Exists(ImportanceKeys, key => keys[key] is not null))
            return;

        // A misspelt key has been reported as that.
        if (keys.Field.Entries().Any(entry => Spelling.Nearest(entry.Name, ImportanceKeys) is not null))
            return;

        keys.Field.Error(
            $"Demand \"{name}\" needs \"deficit_cost\".",
            "Add the cost of each unit of deficit; or give it a \"priority\"."
        );
    }

    private Term ReadGrowthFactor(Field? field)
    {
        var rate = numbers.ReadFixed(field, GrowthRate);
        if (rate is null || rate.IsZero)
            return 1;

        numbers.Scope.HasTrend = true;
        var factor = new State { Initial = 1 };
        factor.AfterYear = factor * (1 + rate);
        return factor;
    }

    /// <summary>The share of the demand that is allowed, which falls in a straight line with the reservoirs.</summary>
    private Term ReadHedging(Field? field)
    {
        if (field?.Section(NetworkSchemas.Hedging) is not { } keys)
            return 1;

        var startBelow = numbers.Read(keys["start_below"], Quantity.Share) ?? 0;
        var leastSupply = numbers.Read(keys["least_supply"], Quantity.Share) ?? 0;
        if (triggers.Read(keys["watch"]) is not { } trigger)
            return 1;

        var hedged = leastSupply + ((1 - leastSupply) * trigger.Fill / startBelow);
        return Term.IfLess(trigger.Fill, startBelow, hedged, 1);
    }

    /// <summary>The share of the demand that is allowed by the strictest stage in force.</summary>
    private Term ReadRestrictions(Field? field)
    {
        if (field?.Section(NetworkSchemas.Restrictions) is not { } keys)
            return 1;

        var trigger = triggers.Read(keys["watch"]);
        Term allowed = 1;
        foreach (var entry in keys["stages"]?.List() ?? [])
        {
            var stage = entry.Section(NetworkSchemas.Stage, "a stage");
            var below = numbers.Read(stage["below"], Quantity.Share) ?? 0;
            var supply = numbers.Read(stage["supply"], Quantity.Share) ?? 1;
            if (trigger is not null)
                allowed = trigger.IfAbove(below, then: allowed, otherwise: Term.Min(allowed, supply));
        }

        return allowed;
    }

    private ReturnFlow? ReadReturnFlow(Field? field)
    {
        if (field?.Section(NetworkSchemas.ReturnFlow) is not { } keys)
            return null;

        var share = numbers.Read(keys["share"], Quantity.Share) ?? 0;
        int travelTime = SharedKeys.TravelTime(keys["travel_time"], least: 1);
        if (keys["to"] is { Node: Scalar target } to && nodes.Declared.GetValueOrDefault(target.Text)?.Type == "demand")
        {
            to.Error(
                $"Water cannot return to \"{target.Text}\", a demand, which might not want it.",
                "Return it to a junction or reservoir that feeds that demand."
            );
            return null;
        }

        return nodes.Find(keys["to"]) is { } node ? new ReturnFlow(node, share, travelTime) : null;
    }
}
