using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

internal sealed partial class BasinReader
{
    private const double CubicMetresPerMillimetreOnSquareKilometre = 1e3,
        SquareMetresPerSquareKilometre = 1e6;
    private const int MaxZones = 20;

    private readonly Dictionary<string, State> storages = [];
    private readonly Dictionary<string, Geometry> geometries = [];

    private void DeclareReservoir(string name, Section keys)
    {
        var storage = storages[name] = new State();
        scope.Define($"{name}.storage", () => storage);
        scope.Define($"{name}.capacity", () =>
            (scope.Read(keys["capacity"], Quantity.Volume) ?? new Variable()) * ReadWorks(keys).InService
        );
        scope.Define($"{name}.fill", () =>
            Term.Ratio(storage, scope.Resolve($"{name}.capacity", keys["capacity"] ?? keys.Field), 1)
        );
        if (keys["geometry"] is not { } table)
            return;
        if (table.Peek("level") is not null)
            scope.Define($"{name}.level", () =>
                ReadGeometry(name, table) is { Levels: { } levels } read
                    ? Term.Interpolate(storage, read.Volumes, levels)
                    : 0
            );
        if (table.Peek("area") is not null)
            scope.Define($"{name}.area", () =>
                ReadGeometry(name, table) is { Areas: { } areas } read
                    ? Term.Interpolate(storage, read.Volumes, areas)
                    : 0
            );
    }

    private Reservoir ReadReservoir(ElementName place, Section keys)
    {
        string name = place.Name;
        int errors = scope.Diagnostics.ErrorCount;
        var capacity = scope.Resolve($"{name}.capacity", keys.Field);
        var geometry = keys["geometry"] is { } table ? ReadGeometry(name, table) : null;
        var floodSpace = scope.Read(keys["flood_space"], Quantity.Volume) ?? 0;
        var floodCost = scope.Read(keys["flood_cost"], Quantity.NotNegative);
        if (keys["flood_cost"] is { } penalty && keys["flood_space"] is null)
            penalty.Error("\"flood_cost\" has no \"flood_space\" to apply to.", "Add one, or remove this.");

        var reservoir = new Reservoir(place, storages[name], capacity)
        {
            Initial = Initial(
                keys["initial"],
                floodSpace.IsZero ? capacity : Term.Max(capacity - floodSpace, 0),
                keys["capacity"]
            ),
            Evaporation = scope.Read(keys["evaporation"], Quantity.Share) ?? 0,
            SurfaceEvaporation = OnSurface(name, keys, "evaporation_depth"),
            Rain = OnSurface(name, keys, "rain_depth"),
            DeadStorage = scope.Read(keys["dead_storage"], Quantity.Volume) ?? 0,
            Minimum = (scope.Read(keys["minimum"], Quantity.Volume) ?? 0) * ReadWorks(keys).InService,
            MinimumCost = scope.Read(keys["minimum_cost"], Quantity.NotNegative) ?? 0,
            Zones = ReadZones(keys),
            FloodSpace = floodSpace,
            FloodCost = floodCost,
            Level = geometry is { Levels: { } levels }
                ? storage => Term.Interpolate(storage, geometry.Volumes, levels)
                : null,
            Project = ReadWorks(keys),
        };

        // A capacity that could not be read is a bare variable, and nothing can be measured against it.
        if (scope.Diagnostics.ErrorCount > errors && capacity.GetType() == typeof(Variable))
            return reservoir;
        string unit = scope.UnitName is null ? "" : $" {scope.UnitName}";
        if (keys["initial"] is { } initial && IsKnownAtStart(capacity))
        {
            scope.RequireOrder(
                reservoir.Initial,
                capacity,
                initial,
                breach =>
                    $"Reservoir \"{name}\" starts with {breach.Value:G6}{unit} but holds only {breach.High:G6}{unit}.",
                "Remove \"initial\" to start full, or tie it to the capacity, as in \"initial: 0.5 * size\".",
                atStart: true
            );
        }

        if (keys["dead_storage"] is { } dead && reservoir.Project.FromYear is null)
        {
            scope.RequireOrder(
                reservoir.DeadStorage,
                capacity,
                dead,
                breach =>
                    $"The dead storage of \"{name}\", {breach.Value:G6}, is more than its capacity, {breach.High:G6}{breach.When}.",
                "Lower it."
            );
        }

        if (geometry is { Volumes: [.., var largest] })
        {
            scope.RequireOrder(
                capacity,
                largest,
                keys["geometry"]!,
                breach =>
                    $"Reservoir \"{name}\" holds {breach.Value:G6}{unit}{breach.When}, but its table ends at {breach.High:G6}.",
                "Extend the table, and check that its volumes are in the model's unit."
            );
        }

        if (keys["minimum"] is { } minimum && keys["minimum_cost"] is null && !reservoir.Minimum.IsZero)
            minimum.Warning(
                $"The minimum of \"{name}\" has no effect without \"minimum_cost\".",
                "Add one, or use \"dead_storage\" for water that cannot be released."
            );
        return reservoir;
    }

    private Term OnSurface(string name, Section keys, string key)
    {
        if (keys[key] is not { } field || scope.Read(field, Quantity.NotNegative) is not { } depth)
            return 0;
        if (keys["geometry"]?.Peek("area") is not null)
            return CubicMetresPerMillimetreOnSquareKilometre
                / scope.CubicMetres(field)
                * depth
                * scope.Resolve($"{name}.area", field)
                * ReadWorks(keys).InService;
        field.Error(
            $"\"{key}\" needs the surface area of \"{name}\".",
            "Add \"geometry: {volume: [...], area: [...]}\", with areas in km2."
        );
        return 0;
    }

    private List<VolumeBand> ReadZones(Section keys)
    {
        List<VolumeBand> zones = [];
        var entries = keys["zones"]?.List() ?? [];
        if (entries.Count > MaxZones)
            keys["zones"]!.Error($"There are more zones than the limit of {MaxZones}.", "Merge some of them.");
        foreach (var entry in entries.Take(MaxZones))
        {
            var zone = entry.Section(NetworkSchemas.Zone, "a zone");
            Add(scope.Read(zone["up_to"], Quantity.Volume) ?? 0, zone, entry);
        }

        Add(Term.Unlimited, keys, keys["value"] ?? keys["zones"] ?? keys.Field);
        return zones;

        void Add(Term top, Section source, Field where)
        {
            var band = new VolumeBand(
                zones.LastOrDefault()?.To ?? 0,
                top,
                -(scope.Read(source["value"], Quantity.Any) ?? 0),
                Priority(source["priority"])
            );
            if (zones is [.., var below])
            {
                if (!top.IsInfinite)
                    scope.RequireOrder(
                        below.To,
                        top,
                        where,
                        breach => $"This zone ends at {breach.High:G6}, under the one before{breach.When}.",
                        "List the zones from the bottom up."
                    );
                if ((band.Priority ?? int.MaxValue) < (below.Priority ?? int.MaxValue))
                    where.Error(
                        "A zone cannot come before the one below it.",
                        "Give lower zones the lower priority numbers."
                    );
                else if (band.Priority == below.Priority)
                {
                    scope.RequireOrder(
                        -band.Cost,
                        -below.Cost,
                        where,
                        breach => $"Water here is worth {breach.Value:G6}, more than in the zone below{breach.When}.",
                        "A reservoir fills from the bottom, so values must fall with height."
                    );
                }
            }

            zones.Add(band);
        }
    }

    private Geometry ReadGeometry(string name, Field field)
    {
        if (geometries.TryGetValue(name, out var known))
            return known;

        geometries[name] = new Geometry([], null, null);
        var keys = field.Section(NetworkSchemas.Geometry);
        var volumes = LookupTables.Column(scope, keys["volume"], Quantity.Volume, LookupTables.Rise.Strictly);
        var geometry = geometries[name] = new Geometry(
            volumes ?? [],
            Matching(keys["level"], Quantity.Any),
            Matching(keys["area"], Quantity.NotNegative)
        );
        if (geometry is { Levels: { } levels, Areas: { } areas } && scope.Unit is { IsRate: false } unit)
            CheckScale(
                field,
                (volumes![^1].Value - volumes[0].Value) * unit.CubicMetres,
                levels[^1].Value - levels[0].Value,
                areas[^1].Value
            );
        return geometry;

        Term[]? Matching(Field? column, Quantity quantity)
        {
            var values = LookupTables.Column(scope, column, quantity, LookupTables.Rise.Weakly);
            if (values is null || volumes is null || values.Length == volumes.Length)
                return volumes is null ? null : values;
            column!.Error(
                $"\"{column.Name}\" lists {values.Length} values for {volumes.Length} volumes.",
                "Give one for each."
            );
            return null;
        }
    }

    // A valley holds between a few percent and all of its depth times its widest area.
    private static void CheckScale(Field field, double cubicMetres, double depth, double area)
    {
        const double Emptiest = 0.02,
            Fullest = 2;
        double box = depth * area * SquareMetresPerSquareKilometre;
        if (box > 0 && cubicMetres / box is < Emptiest or > Fullest)
        {
            field.Error(
                $"The table's units are mixed up: {depth:G6} m over at most {area:G6} km2 cannot hold {Figures.Number(cubicMetres / 1e6)} hm3.",
                "Give levels in metres, areas in km2 (100 hectares, 247 acres) and volumes in the model's unit."
            );
        }
    }

    private StorageTrigger? ReadWatch(Field? field)
    {
        List<(Term, Term, Term)> watched = [];
        var entries = field?.Entries() ?? [];
        if (field is { Node: Mapping or Scalar { IsNull: true } } && entries.Count == 0)
            field.Error("The rule watches no reservoir.", "Name one with its weight, as in \"watch: {dam: 1}\".");
        foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            if (storages.TryGetValue(entry.Name, out var storage))
                watched.Add(
                    (
                        scope.Read(entry, Quantity.NotNegative) ?? 1,
                        storage,
                        scope.Resolve($"{entry.Name}.capacity", entry)
                    )
                );
            else if (declared.ContainsKey(entry.Name) || !nodeNames.Contains(entry.Name))
                scope.Diagnostics.Error(
                    entry.KeyWhere,
                    $"There is no reservoir \"{entry.Name}\" to watch.",
                    Spelling.Advise(entry.Name, storages.Keys, "reservoirs")
                );
        }

        return watched.Count > 0 ? new StorageTrigger(watched) : null;
    }

    private sealed record Geometry(Term[] Volumes, Term[]? Levels, Term[]? Areas);
}
