using System.Text.Json;
using WaterSim.Documents.Writing;

namespace WaterSim.Studies.Results;

/// <summary>What a result says of its model.</summary>
/// <param name="Units">By output; null where unknown.</param>
internal sealed record ModelSummary(
    string Kind,
    IReadOnlyList<string> Description,
    IReadOnlyDictionary<string, string?> Units,
    JsonElement Details
)
{
    /// <summary>The details as the type that the model wrote.</summary>
    public T DetailsAs<T>() => Details.Deserialize<T>(ResultJson.Options)!;
}
