using WaterSim.Documents.Fields;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the nodes of <c>type: reservoir</c>.</summary>
internal sealed class ReservoirReader(TermReader numbers, CapitalProjectReader projects)
{
    private const double CubicMetresPerMillimetreOnSquareKilometre = 1e3;
    private const int MaxZones = 20;

    private readonly Dictionary<string, State> storages = [];
    private readonly GeometryReader geometries = new(numbers);

    /// <summary>Each declared reservoir's storage at the start of a step, by name.</summary>
    public IReadOnlyDictionary<string, State> Storages => storages;

    /// <summary>Defines the names by which formulas know a reservoir.</summary>
    public void Declare(string name, Section keys)
    {
        var storage = new State();
        storages[name] = storage;

        var scope = numbers.Scope;
        scope.Define($"{name}.storage", () => storage);
        scope.Define($"{name}.capacity", () => ReadCapacity(keys));
        scope.Define($"{name}.fill", () => Term.Ratio(storage, CapacityOf(name, keys["capacity"] ?? keys.Field), 1));
        if (keys["geometry"] is not { } table)
            return;

        if (table.Peek("level") is not null)
            scope.Define($"{name}.level", () => geometries.Read(name, table).LevelAt(storage));
        if (table.Peek("area") is not null)
            scope.Define($"{name}.area", () => geometries.Read(name, table).AreaAt(storage));
    }

    public Reservoir Read(ElementName place, Section keys)
    {
        string name = place.Name;
        int errorsBefore = numbers.Diagnostics.ErrorCount;
        var capacity = CapacityOf(name, keys.Field);
        var geometry = keys["geometry"] is { } table ? geometries.Read(name, table) : Geometry.Empty;
        var floodSpace = numbers.Read(keys["flood_space"], Quantity.Volume) ?? 0;
        var floodCost = numbers.Read(keys["flood_cost"], Quantity.NotNegative);
        SharedKeys.CheckPenaltyApplies(keys["flood_cost"], keys, "flood_space");

        var reservoir = new Reservoir(place, storages[name], capacity)
        {
            Initial = numbers.ReadInitial(keys["initial"], Reservoir.FloodLine(capacity, floodSpace), keys["capacity"]),
            Evaporation = numbers.Read(keys["evaporation"], Quantity.Share) ?? 0,
            SurfaceEvaporation = ReadDepthAsVolume(name, keys, "evaporation_depth"),
            Rain = ReadDepthAsVolume(name, keys, "rain_depth"),
            DeadStorage = numbers.Read(keys["dead_storage"], Quantity.Volume) ?? 0,
            Minimum = (numbers.Read(keys["minimum"], Quantity.Volume) ?? 0) * projects.Read(keys).InService,
            MinimumCost = numbers.Read(keys["minimum_cost"], Quantity.NotNegative) ?? 0,
            Zones = ReadZones(keys),
            FloodSpace = floodSpace,
            FloodCost = floodCost,
            LevelAt = geometry.Levels is null ? null : geometry.LevelAt,
            Project = projects.Read(keys),
        };

        // Nothing can be measured against a capacity that could not be read.
        if (numbers.Diagnostics.ErrorCount > errorsBefore && capacity is Variable { IsPlaceholder: true })
            return reservoir;

        RequireWithinCapacity(reservoir, keys);
        RequireTableToReachCapacity(reservoir, geometry, keys["geometry"]);
        WarnOfFreeMinimum(reservoir, keys);
        return reservoir;
    }

    private static void WarnOfFreeMinimum(Reservoir reservoir, Section keys)
    {
        if (keys["minimum"] is { } minimum && keys["minimum_cost"] is null && !reservoir.Minimum.IsZero)
        {
            minimum.Warning(
                $"The minimum of \"{reservoir.Name}\" has no effect without \"minimum_cost\".",
                "Add one, or use \"dead_storage\" for water that cannot be released."
            );
        }
    }

    private Term CapacityOf(string name, Field user) => numbers.Scope.Resolve($"{name}.capacity", user);

    private Term ReadCapacity(Section keys)
    {
        var whenBuilt = numbers.Read(keys["capacity"], Quantity.Volume) ?? new Variable();
        return whenBuilt * projects.Read(keys).InService;
    }

    private void RequireWithinCapacity(Reservoir reservoir, Section keys)
    {
        string name = reservoir.Name;
        string unit = numbers.Unit.Suffix;
        if (keys["initial"] is { } initial && TermReader.IsKnownAtStart(reservoir.Capacity))
        {
            numbers.RequireOrder(
                reservoir.Initial,
                reservoir.Capacity,
                initial,
                violation =>
                    $"Reservoir \"{name}\" starts with {violation.Value:G6}{unit} "
                    + $"but holds only {violation.High:G6}{unit}.",
                "Remove \"initial\" to start full, or tie it to the capacity, as in \"initial: 0.5 * size\".",
                atStart: true
            );
        }

        // One that is built later has no capacity until then.
        if (keys["dead_storage"] is { } dead && reservoir.Project.FromYear is null)
        {
            numbers.RequireOrder(
                reservoir.DeadStorage,
                reservoir.Capacity,
                dead,
                violation =>
                    $"The dead storage of \"{name}\", {violation.Value:G6}, "
                    + $"is more than its capacity, {violation.High:G6}{violation.When}.",
                "Lower it."
            );
        }
    }

    private void RequireTableToReachCapacity(Reservoir reservoir, Geometry geometry, Field? table)
    {
        if (table is null || geometry.Volumes.Length == 0)
            return;

        string unit = numbers.Unit.Suffix;
        numbers.RequireOrder(
            reservoir.Capacity,
            geometry.Volumes[^1],
            table,
            violation =>
                $"Reservoir \"{reservoir.Name}\" holds {violation.Value:G6}{unit}{violation.When}, "
                + $"but its table ends at {violation.High:G6}.",
            "Extend the table, and check that its volumes are in the model's unit."
        );
    }

    /// <summary>Millimetres on the reservoir's surface, in the model's unit.</summary>
    private Term ReadDepthAsVolume(string name, Section keys, string key)
    {
        if (keys[key] is not { } field || numbers.Read(field, Quantity.NotNegative) is not { } depth)
            return 0;

        if (keys["geometry"]?.Peek("area") is null)
        {
            field.Error(
                $"\"{key}\" needs the surface area of \"{name}\".",
                "Add \"geometry: {volume: [...], area: [...]}\", with areas in km2."
            );
            return 0;
        }

        double toModelUnit = CubicMetresPerMillimetreOnSquareKilometre / numbers.Unit.RequireCubicMetres(field);
        var area = numbers.Scope.Resolve($"{name}.area", field);
        return toModelUnit * depth * area * projects.Read(keys).InService;
    }

    private VolumeBand[] ReadZones(Section keys)
    {
        var entries = keys["zones"]?.List() ?? [];
        if (entries.Count > MaxZones)
            keys["zones"]?.Error($"There are more zones than the limit of {MaxZones}.", "Merge some of them.");

        List<VolumeBand> zones = [];
        foreach (var entry in entries.Take(MaxZones))
        {
            var zone = entry.Section(NetworkSchemas.Zone, "a zone");
            var top = numbers.Read(zone["up_to"], Quantity.Volume) ?? 0;
            zones.Add(ReadZone(zone, top, below: zones.LastOrDefault(), where: entry));
        }

        // The reservoir's own value and priority apply above the last zone.
        var ownValue = keys["value"] ?? keys["zones"] ?? keys.Field;
        zones.Add(ReadZone(keys, Term.Unlimited, below: zones.LastOrDefault(), where: ownValue));
        return [.. zones];
    }

    private VolumeBand ReadZone(Section keys, Term top, VolumeBand? below, Field where)
    {
        var value = numbers.Read(keys["value"], Quantity.Any) ?? 0;
        var zone = new VolumeBand(below?.To ?? 0, top, -value, SharedKeys.Priority(keys["priority"]));
        if (below is not null)
            RequireZonesInOrder(below, zone, where);
        return zone;
    }

    private void RequireZonesInOrder(VolumeBand below, VolumeBand zone, Field where)
    {
        if (!zone.To.IsInfinite)
        {
            numbers.RequireOrder(
                below.To,
                zone.To,
                where,
                violation => $"This zone ends at {violation.High:G6}, under the one before{violation.When}.",
                "List the zones from the bottom up."
            );
        }

        if ((zone.Priority ?? int.MaxValue) < (below.Priority ?? int.MaxValue))
        {
            where.Error("A zone cannot come before the one below it.", "Give lower zones the lower priority numbers.");
        }
        else if (zone.Priority == below.Priority)
        {
            numbers.RequireOrder(
                -zone.Cost,
                -below.Cost,
                where,
                violation => $"Water here is worth {violation.Value:G6}, more than in the zone below{violation.When}.",
                "A reservoir fills from the bottom, so values must fall with height."
            );
        }
    }
}
