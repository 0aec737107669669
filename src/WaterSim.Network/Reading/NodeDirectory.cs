using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Reading;

/// <summary>A network's nodes by name, as far as each has been read.</summary>
internal sealed class NodeDirectory
{
    /// <summary>Every name, even of a node whose type is wrong.</summary>
    public HashSet<string> Names { get; } = [];

    /// <summary>The nodes whose type is known, in the order of the file.</summary>
    public OrderedDictionary<string, DeclaredNode> Declared { get; } = [];

    public Dictionary<string, BasinNode> Read { get; } = [];

    /// <summary>Whether a node's fault has been reported already, so that what refers to it need not be.</summary>
    public bool HasWrongType(string name) => Names.Contains(name) && !Declared.ContainsKey(name);

    /// <summary>The node that a field names; null if there is none, or it could not be read.</summary>
    public BasinNode? Find(Field? field)
    {
        if (field?.Text() is not { } name)
            return null;
        if (!Names.Contains(name))
            field.Error($"There is no node \"{name}\".", Spelling.Advise(name, Names, "nodes"));
        return Read.GetValueOrDefault(name);
    }
}

/// <summary>A node whose keys have been checked, but whose numbers have not been read.</summary>
internal sealed record DeclaredNode(ElementName Place, string Type, Section Keys);
