using WaterSim.Core.Input;

namespace WaterSim.Documents.Parsing;

/// <summary>A part of a YAML or JSON file that remembers where it was written.</summary>
internal abstract record DocumentNode(Location Where);

/// <summary>A single value, as it is written.</summary>
internal sealed record Scalar(Location Where, string Text, bool IsQuoted = false) : DocumentNode(Where)
{
    public bool IsNull => !IsQuoted && Text is "" or "~" or "null";
}

/// <summary>A list.</summary>
internal sealed record Sequence(Location Where, IReadOnlyList<DocumentNode> Items) : DocumentNode(Where);

/// <summary>A map, with its entries in the order of the file.</summary>
internal sealed record Mapping(Location Where, IReadOnlyList<(Scalar Key, DocumentNode Value)> Entries)
    : DocumentNode(Where)
{
    public DocumentNode? this[string key] => Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;
}
