using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Ecosystem.Economies;
using WaterSim.Hydrology.Algebra;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads the uncertain factors, and the correlation between them.</summary>
internal static class FactorReader
{
    private static readonly Bounds DriftBounds = new(-1, 1, "from -1 to 1, as in 0.02 for 2%");
    private static readonly Bounds VolatilityBounds = new(0, 5, "from 0 to 5, as in 0.2 for 20%");

    public static Factor Read(Section keys, AmountReader amounts) =>
        new(
            keys.Field.Name,
            amounts.ReadFixed(keys["drift"], DriftBounds),
            amounts.ReadFixed(keys["volatility"], VolatilityBounds),
            amounts.ReadFixed(keys["reversion"], Bounds.NotNegative)
        );

    /// <summary>The Cholesky factor of the correlation of all the factors; null if none is given.</summary>
    public static double[][]? ReadCorrelation(Field? field, Section[] factors)
    {
        if (field is null)
            return null;

        List<string> names = [.. factors.Select(keys => keys.Field.Name)];
        List<int> correlated = [.. Enumerable.Range(0, names.Count)];
        var matrix = field;
        if (field.Node is Mapping)
        {
            var keys = field.Section(EcosystemSchemas.Correlation);
            if (keys["between"] is { } between)
                correlated = ReadPlaces(between, names);
            matrix = keys["matrix"];
        }

        if (matrix is null)
            return null;
        double[][] given = ModelNumbers.Plain.Correlation(matrix, correlated.Count, "market or factor");
        return Matrices.Cholesky(Matrices.Of(names.Count, names.Count, Correlation));

        double Correlation(int i, int j)
        {
            if (correlated.Contains(i) && correlated.Contains(j))
                return given[correlated.IndexOf(i)][correlated.IndexOf(j)];
            return i == j ? 1 : 0;
        }
    }

    /// <summary>The place of each listed name among all the factors' names.</summary>
    private static List<int> ReadPlaces(Field list, List<string> names)
    {
        List<int> places = [];
        foreach (var entry in list.List())
        {
            string name = entry.Text() ?? "";
            int place = names.IndexOf(name);
            if (place < 0)
            {
                entry.Error($"There is no market or factor \"{name}\".", Spelling.Advise(name, names, "names"));
            }
            else if (places.Contains(place) || names.LastIndexOf(name) != place)
            {
                entry.Error(
                    $"\"{name}\" is there twice.",
                    "Name each once, and give markets and factors different names."
                );
            }

            places.Add(place);
        }

        return places;
    }
}
