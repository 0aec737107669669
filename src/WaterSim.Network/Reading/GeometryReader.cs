using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads each reservoir's table of levels and areas, once.</summary>
internal sealed class GeometryReader(TermReader numbers)
{
    private const double SquareMetresPerSquareKilometre = 1e6;
    private const double CubicMetresPerCubicHectometre = 1e6;

    // A valley holds between a few percent and all of its depth times its widest area. These leave some room.
    private const double MinShareOfBox = 0.02;
    private const double MaxShareOfBox = 2;

    private readonly Dictionary<string, Geometry> geometries = [];

    public Geometry Read(string reservoir, Field field)
    {
        if (geometries.TryGetValue(reservoir, out var known))
            return known;

        // A formula in the table that uses the table meets this empty one.
        geometries[reservoir] = Geometry.Empty;
        geometries[reservoir] = ReadTable(field);
        return geometries[reservoir];
    }

    private Geometry ReadTable(Field field)
    {
        var keys = field.Section(NetworkSchemas.Geometry);
        var volumes = LookupTables.ReadColumn(numbers, keys["volume"], Quantity.Volume, allowsRepeats: false);
        var levels = ReadBeside(volumes, keys["level"], Quantity.Any);
        var areas = ReadBeside(volumes, keys["area"], Quantity.NotNegative);
        if (volumes is null)
            return Geometry.Empty;

        if (levels is not null && areas is not null && numbers.Unit.CubicMetres is { } cubicMetresPerUnit)
        {
            double cubicMetres = (volumes[^1].Value - volumes[0].Value) * cubicMetresPerUnit;
            CheckUnits(field, cubicMetres, depth: levels[^1].Value - levels[0].Value, area: areas[^1].Value);
        }

        return new Geometry(volumes, levels, areas);
    }

    private Term[]? ReadBeside(Term[]? volumes, Field? column, Quantity quantity)
    {
        var values = LookupTables.ReadColumn(numbers, column, quantity, allowsRepeats: true);
        if (column is null || values is null || volumes is null)
            return null;
        if (values.Length == volumes.Length)
            return values;

        column.Error(
            $"\"{column.Name}\" lists {values.Length} values for {volumes.Length} volumes.",
            "Give one for each."
        );
        return null;
    }

    private static void CheckUnits(Field field, double cubicMetres, double depth, double area)
    {
        double box = depth * area * SquareMetresPerSquareKilometre;
        if (box > 0 && cubicMetres / box is < MinShareOfBox or > MaxShareOfBox)
        {
            string volume = Figures.Number(cubicMetres / CubicMetresPerCubicHectometre);
            field.Error(
                $"The table's units are mixed up: {depth:G6} m over at most {area:G6} km2 cannot hold {volume} hm3.",
                "Give levels in metres, areas in km2 (100 hectares, 247 acres) and volumes in the model's unit."
            );
        }
    }
}

/// <summary>A reservoir's level in metres and area in km2, where they are given, at some storages.</summary>
internal sealed record Geometry(Term[] Volumes, Term[]? Levels, Term[]? Areas)
{
    public static Geometry Empty { get; } = new([], Levels: null, Areas: null);

    public Term LevelAt(Term storage) => Levels is null ? 0 : Term.Interpolate(storage, Volumes, Levels);

    public Term AreaAt(Term storage) => Areas is null ? 0 : Term.Interpolate(storage, Volumes, Areas);
}
