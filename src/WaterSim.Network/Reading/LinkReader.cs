using WaterSim.Documents.Fields;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the links, with their pumps and power plants.</summary>
internal sealed class LinkReader(
    TermReader numbers,
    NodeDirectory nodes,
    CapitalProjectReader projects,
    LicenceReader licences,
    StorageTriggerReader triggers
)
{
    private const double HoursPerDay = 24;
    private const double DefaultEfficiency = 0.9;
    private const double MaxHead = 5_000;

    private static readonly Quantity LossShare = new(0, 0.999, "a share from 0 to 0.999");
    private static readonly Quantity Head = new(-Quantity.MaxSize, MaxHead, $"in metres, up to {MaxHead:N0}");

    // A threshold a little outside 0 to 1 means "never" or "always", and an optimiser may step there.
    private static readonly Quantity PumpThreshold = new(-1, 2, "a fill, from 0 to 1");

    private readonly List<DeclaredLink> declared = [];
    private readonly Dictionary<string, ElementName> firstWithName = [];

    /// <summary>Names a link, and defines the names by which formulas know it.</summary>
    public void Declare(Field entry, ICollection<string> classNames)
    {
        var keys = entry.Section(NetworkSchemas.Link, "a link");
        string? from = keys["from"]?.Text();
        string? to = keys["to"]?.Text();
        string name = keys["name"]?.Text() ?? $"{from}_to_{to}";
        var nameField = keys["name"] ?? keys["from"] ?? entry;
        var link = new DeclaredLink(new ElementName(name, nameField.Where), keys, LastFlow: new State());
        declared.Add(link);
        if (from is null || to is null)
            return;

        if (!firstWithName.TryAdd(name, link.Place))
        {
            nameField.Error(
                $"Two links are called \"{name}\": this one, and the one on line {firstWithName[name].Where?.Line}.",
                "Give each its own \"name\"."
            );
        }
        else if (nodes.Names.Contains(name) || classNames.Contains(name))
        {
            nameField.Error(
                $"\"{name}\" names both a link and a node or class, so their outputs would clash.",
                "Rename one of them."
            );
        }

        numbers.Scope.Define($"{name}.last_flow", () => link.LastFlow);
        licences.Declare(name, keys["licence"]);
    }

    /// <summary>Those whose ends are sound.</summary>
    public List<Link> ReadAll() => [.. declared.Select(Read).OfType<Link>()];

    /// <summary>Reports an end that cannot be, and gives false if either is such or is missing.</summary>
    private static bool CheckEnds(string name, Section keys, BasinNode? from, BasinNode? to)
    {
        switch (from)
        {
            case null:
                return false;
            case Demand:
                keys["from"]
                    ?.Error(
                        $"Link \"{name}\" leaves \"{from.Name}\", but a demand passes no water on.",
                        "Start it at a junction above the demand, or give the demand a \"return_flow\"."
                    );
                return false;
            case Outlet:
                keys["from"]
                    ?.Error(
                        $"Link \"{name}\" leaves \"{from.Name}\", but an outlet passes no water on.",
                        "Start it at a junction above the outlet, or swap its ends."
                    );
                return false;
        }

        if (ReferenceEquals(from, to))
        {
            keys["to"]
                ?.Error($"Link \"{name}\" goes from \"{from.Name}\" to itself.", "Correct one end, or remove it.");
            return false;
        }

        return to is not null;
    }

    private Link? Read(DeclaredLink declaration)
    {
        var (place, keys, lastFlow) = declaration;
        var from = nodes.Find(keys["from"]);
        var to = nodes.Find(keys["to"]);

        // The other keys are read, for their own faults, even if an end is missing.
        var missingEnd = new Junction(place);
        var capacity = numbers.ReadLimit(keys["capacity"], Quantity.Flow);
        var link = new Link(place, from ?? missingEnd, to ?? missingEnd)
        {
            Capacity = capacity,
            Cost = numbers.Read(keys["cost"], Quantity.Any) ?? 0,
            MinimumFlow = numbers.Read(keys["minimum_flow"], Quantity.Flow) ?? 0,
            MinimumFlowCost = numbers.Read(keys["minimum_flow_cost"], Quantity.NotNegative),
            MinimumFlowPriority = SharedKeys.Priority(keys["minimum_flow_priority"]),
            Loss = numbers.Read(keys["loss"], LossShare) ?? 0,
            TravelTime = SharedKeys.TravelTime(keys["travel_time"], least: 0),
            InitialFlow = numbers.ReadFixed(keys["initial_flow"], Quantity.Flow) ?? 0,
            LastFlow = lastFlow,
            Pump = ReadPump(keys["pump"], capacity),
            Hydropower = ReadHydropower(keys["hydropower"]),
            Licence = licences.Read(place.Name, keys["licence"]),
            Project = projects.Read(keys),
        };

        SharedKeys.CheckPenaltyApplies(
            keys["minimum_flow_cost"] ?? keys["minimum_flow_priority"],
            keys,
            "minimum_flow"
        );
        return CheckEnds(place.Name, keys, from, to) ? link : null;
    }

    private Pump? ReadPump(Field? field, Term capacity)
    {
        if (field?.Section(NetworkSchemas.Pump, "a pump") is not { } keys)
            return null;

        var startBelow = numbers.Read(keys["start_below"], PumpThreshold) ?? 0;
        var stopAbove = numbers.Read(keys["stop_above"], PumpThreshold) ?? startBelow;
        var startCost = numbers.Read(keys["start_cost"], Quantity.Any) ?? 0;
        var idleCost = numbers.Read(keys["idle_cost"], Quantity.Any) ?? 0;
        if (capacity.IsInfinite && !idleCost.IsZero)
        {
            keys["idle_cost"]
                ?.Error(
                    "\"idle_cost\" is charged on unused capacity, but the link has no \"capacity\".",
                    "Give the link one."
                );
        }

        var trigger = triggers.Read(keys["watch"]);
        return trigger is null ? null : new Pump(trigger, startBelow, stopAbove, startCost, idleCost);
    }

    private Hydropower? ReadHydropower(Field? field)
    {
        if (field?.Section(NetworkSchemas.Hydropower) is not { } keys)
            return null;

        var head = numbers.Read(keys["head"], Head) ?? 0;
        double cubicMetres = numbers.Unit.RequireCubicMetres(field);
        var minimumHead = numbers.Read(keys["minimum_head"], Quantity.NotNegative) ?? 0;
        var efficiency = numbers.Read(keys["efficiency"], Quantity.Share) ?? DefaultEfficiency;
        var maxPower = numbers.ReadLimit(keys["max_power"], Quantity.NotNegative);
        SharedKeys.CheckPenaltyApplies(keys["firm_energy_cost"], keys, "firm_power");

        var hours = HoursPerDay * numbers.Clock.Days;
        return new Hydropower(
            EnergyPerUnit: Hydropower.EnergyOf(cubicMetres, head, minimumHead, efficiency),
            MaxEnergy: maxPower.IsInfinite ? maxPower : maxPower * hours,
            Value: numbers.Read(keys["energy_value"], Quantity.Any) ?? 0,
            FirmEnergy: (numbers.Read(keys["firm_power"], Quantity.NotNegative) ?? 0) * hours,
            FirmEnergyCost: numbers.Read(keys["firm_energy_cost"], Quantity.NotNegative) ?? 0
        );
    }

    private sealed record DeclaredLink(ElementName Place, Section Keys, State LastFlow);
}
