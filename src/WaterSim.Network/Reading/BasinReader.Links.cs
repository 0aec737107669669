using WaterSim.Documents.Fields;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

internal sealed partial class BasinReader
{
    private const double HoursPerDay = 24,
        DefaultEfficiency = 0.9;

    private List<DeclaredLink> DeclareLinks(IReadOnlyList<Field> entries)
    {
        Dictionary<string, DeclaredLink> byName = [];
        List<DeclaredLink> links = [];
        foreach (var entry in entries)
        {
            var keys = entry.Section(NetworkSchemas.Link, "a link");
            var (from, to) = (keys["from"]?.Text(), keys["to"]?.Text());
            var link = new DeclaredLink(
                new ElementName(
                    keys["name"]?.Text() ?? $"{from}_to_{to}",
                    keys["name"]?.Where ?? keys["from"]?.Where ?? entry.Where
                ),
                keys,
                new State()
            );
            string name = link.Place.Name;
            links.Add(link);
            if (from is null || to is null)
                continue;

            if (!byName.TryAdd(name, link))
            {
                scope.Diagnostics.Error(
                    link.Place.Where,
                    $"Two links are called \"{name}\": this one, and the one on line {byName[name].Place.Where!.Line}.",
                    "Give each its own \"name\"."
                );
            }
            else if (nodeNames.Contains(name) || classes.ContainsKey(name))
                scope.Diagnostics.Error(
                    link.Place.Where,
                    $"\"{name}\" names both a link and a node or class, so their outputs would clash.",
                    "Rename one of them."
                );
            scope.Define($"{name}.last_flow", () => link.LastFlow);
            DeclareLicence(name, keys["licence"]);
        }

        return links;
    }

    private Link? ReadLink(DeclaredLink link)
    {
        var (place, keys, lastFlow) = link;
        var (from, to) = (FindNode(keys["from"]), FindNode(keys["to"]));
        var capacity = scope.Limit(keys["capacity"], Quantity.Flow);

        // The keys are read, for their own faults, even if an end is missing.
        var read = new Link(place, from!, to!)
        {
            Capacity = capacity,
            Cost = scope.Read(keys["cost"], Quantity.Any) ?? 0,
            MinimumFlow = scope.Read(keys["minimum_flow"], Quantity.Flow) ?? 0,
            MinimumFlowCost = scope.Read(keys["minimum_flow_cost"], Quantity.NotNegative),
            MinimumFlowPriority = Priority(keys["minimum_flow_priority"]),
            Loss = scope.Read(keys["loss"], new Quantity(0, 0.999, "a share from 0 to 0.999")) ?? 0,
            TravelTime = (int)(keys["travel_time"]?.Integer(0, LongestTravel) ?? 0),
            InitialFlow = scope.Fixed(keys["initial_flow"], Quantity.Flow) ?? 0,
            LastFlow = lastFlow,
            Pump = ReadPump(keys["pump"], capacity),
            Hydropower = ReadHydropower(keys["hydropower"]),
            Licence = ReadLicence(place.Name, keys["licence"]),
            Project = ReadWorks(keys),
        };

        if ((keys["minimum_flow_cost"] ?? keys["minimum_flow_priority"]) is { } penalty && keys["minimum_flow"] is null)
            penalty.Error($"\"{penalty.Name}\" has no \"minimum_flow\" to apply to.", "Add one, or remove this.");
        if (from is Demand or Outlet)
        {
            keys["from"]!.Error(
                $"Link \"{place.Name}\" leaves \"{from.Name}\", but {(from is Demand ? "a demand" : "an outlet")} passes no water on.",
                from is Demand
                    ? "Start it at a junction above the demand, or give the demand a \"return_flow\"."
                    : "Start it at a junction above the outlet, or swap its ends."
            );
        }
        else if (from is not null && ReferenceEquals(from, to))
        {
            keys["to"]!.Error(
                $"Link \"{place.Name}\" goes from \"{from.Name}\" to itself.",
                "Correct one end, or remove it."
            );
        }
        else if (from is not null && to is not null)
        {
            return read;
        }

        return null;
    }

    private Pump? ReadPump(Field? field, Term capacity)
    {
        if (field?.Section(NetworkSchemas.Pump, "a pump") is not { } keys)
            return null;

        // A threshold a little outside 0 to 1 means "never" or "always", and an optimiser may step there.
        var threshold = new Quantity(-1, 2, "a fill, from 0 to 1");
        var start = scope.Read(keys["start_below"], threshold) ?? 0;
        var stop = scope.Read(keys["stop_above"], threshold) ?? start;
        var (startCost, idleCost) = (
            scope.Read(keys["start_cost"], Quantity.Any) ?? 0,
            scope.Read(keys["idle_cost"], Quantity.Any) ?? 0
        );
        if (capacity.IsInfinite && !idleCost.IsZero)
            keys["idle_cost"]!.Error(
                "\"idle_cost\" is charged on unused capacity, but the link has no \"capacity\".",
                "Give the link one."
            );
        return ReadWatch(keys["watch"]) is { } watch ? new Pump(watch, start, stop, startCost, idleCost) : null;
    }

    private Hydropower? ReadHydropower(Field? field)
    {
        if (field?.Section(NetworkSchemas.Hydropower) is not { } keys)
            return null;

        const double HighestHead = 5_000;
        var head = scope.Read(keys["head"], new Quantity(-1e100, HighestHead, $"in metres, up to {HighestHead:N0}"))
            ?? 0;
        var energy = Hydropower.EnergyOf(
            scope.CubicMetres(field),
            head,
            scope.Read(keys["minimum_head"], Quantity.NotNegative) ?? 0,
            scope.Read(keys["efficiency"], Quantity.Share) ?? DefaultEfficiency
        );
        var hours = HoursPerDay * scope.Clock.Days;
        var power = scope.Limit(keys["max_power"], Quantity.NotNegative);
        if (keys["firm_energy_cost"] is { } penalty && keys["firm_power"] is null)
            penalty.Error("\"firm_energy_cost\" has no \"firm_power\" to apply to.", "Add one, or remove this.");
        return new Hydropower(
            energy,
            power.IsInfinite ? power : power * hours,
            scope.Read(keys["energy_value"], Quantity.Any) ?? 0,
            (scope.Read(keys["firm_power"], Quantity.NotNegative) ?? 0) * hours,
            scope.Read(keys["firm_energy_cost"], Quantity.NotNegative) ?? 0
        );
    }

    private sealed record DeclaredLink(ElementName Place, Section Keys, State LastFlow);
}
