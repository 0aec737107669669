using WaterSim.Core.Input;

namespace WaterSim.Studies.Documents;

/// <summary>A part of a YAML or JSON file that remembers where it was written.</summary>
internal abstract record Node(Location Where);

internal sealed record Scalar(Location Where, string Text, bool IsQuoted = false) : Node(Where)
{
    public bool IsNull => !IsQuoted && Text is "" or "~" or "null";
}

internal sealed record Sequence(Location Where, IReadOnlyList<Node> Items) : Node(Where);

internal sealed record Mapping(Location Where, IReadOnlyList<(Scalar Key, Node Value)> Entries) : Node(Where)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;
}
