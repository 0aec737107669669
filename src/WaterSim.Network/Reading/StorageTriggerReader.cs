using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the <c>watch</c> of a pump, a hedging rule or restrictions.</summary>
/// <param name="storages">Each reservoir's, by name.</param>
internal sealed class StorageTriggerReader(
    TermReader numbers,
    NodeDirectory nodes,
    IReadOnlyDictionary<string, State> storages
)
{
    /// <summary>Null if it is absent or names no reservoir.</summary>
    public StorageTrigger? Read(Field? field)
    {
        var entries = field?.Entries() ?? [];
        if (field is { Node: Mapping or Scalar { IsNull: true } } && entries.Count == 0)
            field.Error("The rule watches no reservoir.", "Name one with its weight, as in \"watch: {dam: 1}\".");

        List<WatchedReservoir> watched = [];
        foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            if (storages.TryGetValue(entry.Name, out var storage))
            {
                var weight = numbers.Read(entry, Quantity.NotNegative) ?? 1;
                var capacity = numbers.Scope.Resolve($"{entry.Name}.capacity", entry);
                watched.Add(new WatchedReservoir(weight, storage, capacity));
            }
            else if (!nodes.HasWrongType(entry.Name))
            {
                string advice = Spelling.Advise(entry.Name, storages.Keys, "reservoirs");
                numbers.Diagnostics.Error(entry.KeyWhere, $"There is no reservoir \"{entry.Name}\" to watch.", advice);
            }
        }

        return watched.Count > 0 ? new StorageTrigger(watched) : null;
    }
}
