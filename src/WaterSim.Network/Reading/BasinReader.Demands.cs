using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

internal sealed partial class BasinReader
{
    private const int MaxTiers = 20;

    private readonly Dictionary<string, Section> classes = [];

    private void DeclareClasses(Field? field)
    {
        foreach (var entry in field?.Entries() ?? [])
        {
            classes[entry.Name] = entry.Section(NetworkSchemas.DemandClass, $"class \"{entry.Name}\"");
            if (nodeNames.Contains(entry.Name))
                scope.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" names both a class and a node, so their outputs would clash.",
                    "Rename one of them."
                );
        }
    }

    private Demand ReadDemand(ElementName place, Section own)
    {
        string? className = own["class"]?.Text();
        var shared = className is null ? null : classes.GetValueOrDefault(className);
        if (className is not null && shared is null)
            own["class"]!.Error(
                $"There is no class \"{className}\".",
                Spelling.Advise(className, classes.Keys, "classes")
            );

        bool isMisspelt = own
            .Field.Entries()
            .Any(entry => Spelling.Nearest(entry.Name, ["deficit_cost", "deficit_curve", "priority"]) is not null);
        if (
            (Key("deficit_cost") ?? Key("deficit_curve") ?? Key("priority")) is null
            && !isMisspelt
            && (className is null || shared is not null)
        )
            own.Field.Error(
                $"Demand \"{place.Name}\" needs \"deficit_cost\".",
                "Add the cost of each unit of deficit; or give it a \"priority\"."
            );

        var deficitCurve = Curve("deficit_curve", "deficit_cost");
        if (deficitCurve is not null && own["programmed_cost"] is { } unused)
            unused.Error(
                "\"programmed_cost\" is not used beside a \"deficit_curve\".",
                "Make it the cost of the curve's first tier."
            );

        var programmedShare = scope.Read(Key("programmed_share"), Quantity.Share) ?? 0;
        var wanted = (scope.Read(own["demand"], Quantity.Flow) ?? 0) * Growth(Key("growth")) * ReadWorks(own).InService;
        return new Demand(place, wanted)
        {
            Class = shared is null ? null : className,
            ProgrammedShare = programmedShare,
            DeficitCosts = deficitCurve is not null
                ? ReadTiers(deficitCurve, NetworkSchemas.DeficitTier, "cost")
                : TwoTiers(place.Name, Key, programmedShare),
            Benefits = Curve("benefit_curve", "benefit") is { } benefits
                ? ReadTiers(benefits, NetworkSchemas.BenefitTier, "benefit")
                : VolumeBand.Flat(scope.Read(Key("benefit"), Quantity.Any) ?? 0),
            Priority = Priority(Key("priority")),
            Allowed = Hedge(Key("hedging")) * Restrict(Key("restrictions")),
            Slices = (int)(Key("shortage_slices")?.Integer(1, FlowProblem.MaxSlices) ?? 1),
            Return = ReadReturn(Key("return_flow")),
            Project = ReadWorks(own),
        };

        Field? Key(string name) => own[name] ?? shared?[name];

        // A node's plain number overrides its class's curve, and the other way round.
        Field? Curve(string curve, string flat)
        {
            var source = (own[curve] ?? own[flat]) is null ? shared : own;
            if (source?[curve] is { } written && source[flat] is not null)
                written.Error($"\"{curve}\" and \"{flat}\" say the same thing in two ways.", "Keep one.");
            return source?[curve];
        }
    }

    private VolumeBand[] TwoTiers(string name, Func<string, Field?> key, Term programmedShare)
    {
        var deficitCost = scope.Read(key("deficit_cost"), Quantity.Any);
        var programmedCost = scope.Read(key("programmed_cost"), Quantity.Any) ?? 0;
        if (deficitCost is not null || key("deficit_cost") is null)
        {
            scope.RequireOrder(
                programmedCost,
                deficitCost ?? 0,
                key("programmed_cost") ?? key("deficit_cost") ?? key("demand") ?? declared[name].Keys.Field,
                breach =>
                    key("programmed_cost") is null
                        ? $"At \"{name}\", deficit_cost is {breach.High:G6}{breach.When}, but must be at least 0."
                        : $"At \"{name}\", programmed_cost ({breach.Value:G6}) is above deficit_cost ({breach.High:G6}){breach.When}.",
                "A deficit that was planned for cannot cost more than one that was not. Raise deficit_cost."
            );
        }

        return VolumeBand.Split(programmedShare, programmedCost, deficitCost ?? 0);
    }

    private VolumeBand[] ReadTiers(Field field, ObjectSchema form, string key)
    {
        List<VolumeBand> tiers = [];
        var entries = field.List();
        if (entries.Count is 0 or > MaxTiers && field.Node is Sequence)
            field.Error($"\"{field.Name}\" has {Figures.Count(entries.Count, "tier")}.", $"Give from 1 to {MaxTiers}.");
        foreach (var entry in entries.Take(MaxTiers))
        {
            var tier = entry.Section(form, "a tier");
            var band = new VolumeBand(
                tiers.LastOrDefault()?.To ?? 0,
                scope.Read(tier["up_to"], Quantity.Share) ?? 1,
                scope.Read(tier[key], Quantity.Any) ?? 0
            );
            if (tiers is [.., var last])
            {
                scope.RequireOrder(
                    last.To,
                    band.To,
                    entry,
                    breach => $"\"up_to\" does not rise: {breach.High:G6} follows {breach.Value:G6}{breach.When}.",
                    "List the tiers in order."
                );
                if (key == "cost")
                {
                    scope.RequireOrder(
                        last.Cost,
                        band.Cost,
                        entry,
                        breach => $"The cost falls from {breach.Value:G6} to {breach.High:G6}{breach.When}.",
                        "A deeper deficit must cost as much a unit, or more."
                    );
                }
                else
                {
                    scope.RequireOrder(
                        band.Cost,
                        last.Cost,
                        entry,
                        breach => $"The benefit rises from {breach.High:G6} to {breach.Value:G6}{breach.When}.",
                        "Later units must earn the same, or less."
                    );
                }
            }

            tiers.Add(band);
        }

        if (tiers.Count == 0)
            return VolumeBand.Flat(0);
        if (tiers[^1].To.Value != 1)
            entries[tiers.Count - 1].Error("The last tier must reach the whole demand.", "Give it \"up_to: 1\".");
        return [.. tiers[..^1], tiers[^1] with { To = Term.Unlimited }];
    }

    private Term Growth(Field? field)
    {
        if (scope.Fixed(field, new Quantity(-1, 1, "a share a year, from -1 to 1")) is not { IsZero: false } rate)
            return 1;
        scope.HasTrend = true;
        var factor = new State { Initial = 1 };
        factor.AfterYear = factor * (1 + rate);
        return factor;
    }

    private Term Hedge(Field? field)
    {
        if (field?.Section(NetworkSchemas.Hedging) is not { } keys)
            return 1;
        var (trigger, least) = (
            scope.Read(keys["start_below"], Quantity.Share) ?? 0,
            scope.Read(keys["least_supply"], Quantity.Share) ?? 0
        );
        return ReadWatch(keys["watch"]) is { } watch
            ? Term.IfLess(watch.Fill, trigger, least + ((1 - least) * watch.Fill / trigger), 1)
            : 1;
    }

    private Term Restrict(Field? field)
    {
        if (field?.Section(NetworkSchemas.Restrictions) is not { } keys)
            return 1;
        var watch = ReadWatch(keys["watch"]);
        Term allowed = 1;
        foreach (
            var stage in keys["stages"]?.List().Select(entry => entry.Section(NetworkSchemas.Stage, "a stage")) ?? []
        )
        {
            var (below, supply) = (
                scope.Read(stage["below"], Quantity.Share) ?? 0,
                scope.Read(stage["supply"], Quantity.Share) ?? 1
            );
            allowed = watch?.IfAbove(below, allowed, Term.Min(allowed, supply)) ?? 1;
        }

        return allowed;
    }

    private ReturnFlow? ReadReturn(Field? field)
    {
        if (field?.Section(NetworkSchemas.ReturnFlow) is not { } keys)
            return null;
        var (share, steps) = (
            scope.Read(keys["share"], Quantity.Share) ?? 0,
            keys["travel_time"]?.Integer(1, LongestTravel) ?? 1
        );
        if (keys["to"] is { Node: Scalar target } to && declared.GetValueOrDefault(target.Text).Type == "demand")
        {
            to.Error(
                $"Water cannot return to \"{target.Text}\", a demand, which might not want it.",
                "Return it to a junction or reservoir that feeds that demand."
            );
            return null;
        }

        return FindNode(keys["to"]) is { } node ? new ReturnFlow(node, share, (int)steps) : null;
    }
}
