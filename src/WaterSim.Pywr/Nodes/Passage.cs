using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Nodes;

/// <summary>
/// The parallel links that carry all of a node's water. Pywr puts limits and costs on nodes, and a study puts them on
/// links, so a node that has any gets a passage.
/// </summary>
internal sealed record Passage(IReadOnlyList<PassageLink> Links)
{
    public bool Has(string key) => Links[0].Keys.Has(key);
}

/// <summary>One link of a <see cref="Passage"/>, before its ends are known.</summary>
internal sealed record PassageLink(string Name, ElementKeys Keys);
