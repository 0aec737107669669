using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Ecosystem.Reading;

/// <summary>
/// Finds the names in an ecosystem's formulas that could be columns of its record, so that only those are read and
/// fitted.
/// </summary>
internal static class PossibleSites
{
    private static readonly string[] KeysWithFormulas = ["water", "authority", "markets", "producers", "profiles"];
    private static readonly string[] KeysThatDefineNames = ["factors", "profiles"];
    private static readonly string[] KeysWithWords = ["market", "priority", "competition", "distribution"];

    public static HashSet<string> In(Section model, ParameterSet parameters)
    {
        var defined = KeysThatDefineNames.SelectMany(key => model[key]?.Entries() ?? []).Select(entry => entry.Name);
        var used = KeysWithFormulas.Select(key => model[key]).OfType<Field>().SelectMany(NamesIn);
        return [.. used.Except([.. parameters.AllNames, .. defined, "month", "year"])];
    }

    private static IEnumerable<string> NamesIn(Field field)
    {
        if (field.Node is Mapping)
            return field.Entries().Where(MayHoldFormulas).SelectMany(NamesIn);
        if (AmountReader.IsList(field))
            return field.List().SelectMany(NamesIn);
        return field.Silenced().Expression()?.Names() ?? [];
    }

    // A producer or a market may itself be called "market".
    private static bool MayHoldFormulas(Field entry) => entry.Node is Mapping || !KeysWithWords.Contains(entry.Name);
}
