using WaterSim.Documents.Fields;

namespace WaterSim.Studies.Plans;

/// <summary>Reads <c>alternatives</c>: names with parameter values, a grid, or both.</summary>
internal static class AlternativesReader
{
    public const int MaxAlternatives = 100_000;

    public static Schema Keys { get; } = new MapSchema(new MapSchema(GridReader.AxisSchema));

    public static IReadOnlyList<Alternative> Read(Field? field, ParameterSet parameters)
    {
        var alternatives = field is null ? [] : ReadEntries(field, parameters);
        return alternatives.Count > 0 ? alternatives : [new Alternative("base", [.. parameters.Defaults])];
    }

    private static List<Alternative> ReadEntries(Field field, ParameterSet parameters)
    {
        List<Alternative> alternatives = [];
        foreach (var entry in field.Entries())
        {
            if (entry.Name == "grid")
                alternatives.AddRange(GridReader.Read(entry, parameters));
            else
                alternatives.Add(ReadNamed(entry, parameters));
        }

        if (alternatives.Count > MaxAlternatives)
        {
            field.Error(
                $"There are {alternatives.Count:N0} alternatives, and the limit is {MaxAlternatives:N0}.",
                "Use fewer."
            );
        }

        HashSet<string> names = [];
        if (alternatives.Find(alternative => !names.Add(alternative.Name)) is { } repeated)
        {
            field.Diagnostics.Error(
                repeated.Where,
                $"Two alternatives are called \"{repeated.Name}\".",
                "Rename one, or remove the repeated value from the grid."
            );
        }

        return alternatives;
    }

    private static Alternative ReadNamed(Field entry, ParameterSet parameters)
    {
        double[] values = [.. parameters.Defaults];
        foreach (var setting in entry.Entries())
        {
            int? index = parameters.Settable(setting);
            double? value = setting.Number();
            if (index.HasValue && value.HasValue)
                values[index.Value] = value.Value;
        }

        return new Alternative(entry.Name, values, entry.KeyWhere);
    }
}
