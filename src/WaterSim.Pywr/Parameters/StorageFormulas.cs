using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Nodes;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Parameters;

/// <summary>
/// Formulas for what Pywr's storages hold and can hold: reservoirs, the virtual storages that stand for licences, and
/// totals of those.
/// </summary>
internal sealed class StorageFormulas(PywrDocument document, ParameterConverter parameters, Passages passages)
{
    private readonly Dictionary<PywrItem, FormulaText> capacities = [];

    public FormulaText CapacityOf(string name, PywrItem node)
    {
        if (capacities.TryGetValue(node, out var known))
            return known;

        var capacity = parameters.ValueOf(name, node.Need("max_volume"))
            ?? throw node.Refusal("its \"max_volume\" is unlimited", "Give it a large number.", "max_volume");
        capacities[node] = capacity;
        return capacity;
    }

    public FormulaText InitialVolumeOf(PywrItem node, FormulaText capacity)
    {
        var volume = node["initial_volume"];
        var share = node["initial_volume_pc"];

        // Given both, Pywr takes the share only of a capacity that is a plain number.
        bool isCapacityPlain = node["max_volume"]?.Node is Scalar { IsQuoted: false };
        if (share is not null && (volume is null || isCapacityPlain))
            return document.Number(share) * capacity;

        if (volume is null && node.Type == "annualvirtualstorage")
            return 0;
        return document.Number(node.Need("initial_volume"));
    }

    /// <summary>What the storage that a field names holds at the start of a step.</summary>
    public FormulaText VolumeOf(Field reference) => ContentsOf(reference).Volume;

    /// <summary>How full a parameter's <c>storage_node</c> is at the start of a step, from 0 to 1.</summary>
    public FormulaText FillWatchedBy(PywrItem parameter)
    {
        var reference = parameter.Need("storage_node");
        var (volume, capacity) = ContentsOf(reference);
        if (!parameters.IsConstant(capacity))
        {
            throw parameter.Refusal(
                "it follows a storage whose \"max_volume\" varies, which Pywr measures against the step before",
                "Make that a constant.",
                "storage_node"
            );
        }

        string name = document.NodeName(reference);
        if (document.Nodes[name].Type is "storage" or "reservoir")
            return FormulaText.Member(name, "fill");
        if (capacity.Number > 0)
            return volume / capacity;
        return FormulaText.If(FormulaText.Compare(capacity, ">", 0), volume / capacity, 1);
    }

    /// <summary>The link that a licence limits, and how much of the licence a unit through it uses.</summary>
    public (PassageLink Link, double Factor) LicensedLink(PywrItem licence)
    {
        double[] factors = licence["factors"] is { } given ? document.Numbers(given) : [1];
        var holders = licence.Need("nodes").List();
        if (holders.Count != 1 || factors.Length != 1 || factors[0] <= 0)
        {
            throw licence.Refusal(
                "a licence that several nodes share, or that a flow refills, "
                    + "ties flows together, which a network cannot",
                "Lead the flows through one link, and license that.",
                "nodes"
            );
        }

        string holder = document.NodeName(holders[0]);
        if (document.Nodes[holder].Type is "losslink" or "delay" || passages.Of(holder).Links.Count != 1)
        {
            throw licence.Refusal(
                "it limits a node that is more than a plain link",
                "Put a link before that node, and license the link.",
                "nodes"
            );
        }

        return (passages.Of(holder).Links[0], factors[0]);
    }

    private StorageContents ContentsOf(Field reference)
    {
        string name = document.NodeName(reference);
        var node = document.Nodes[name];
        return node.Type switch
        {
            "storage" or "reservoir" => new(FormulaText.Member(name, "storage"), CapacityOf(name, node)),
            "annualvirtualstorage" => ContentsOfLicence(name, node),
            "aggregatedstorage" when !HoldsAnotherTotal(node) => ContentsOfTotal(node),
            _ => throw new InputException(
                reference.Where,
                $"\"{name}\" is not a storage, an annual licence or a total of those.",
                "Name one that is."
            ),
        };
    }

    private StorageContents ContentsOfLicence(string name, PywrItem licence)
    {
        var (link, factor) = LicensedLink(licence);
        var remaining = FormulaText.Member(link.Name, "licence") * factor;
        var minVolume = parameters.ValueOf(name, licence["min_volume"]) ?? 0;
        return new StorageContents(remaining + minVolume, CapacityOf(name, licence));
    }

    private bool HoldsAnotherTotal(PywrItem total)
    {
        var members = total.Need("storage_nodes").List().Select(document.NodeName);
        return members.Any(member => document.Nodes[member].Type == "aggregatedstorage");
    }

    private StorageContents ContentsOfTotal(PywrItem total)
    {
        var members = total.Need("storage_nodes").List().Select(ContentsOf).ToList();
        var capacity = FormulaText.Sum(members.Select(member => member.Capacity));
        if (members.TrueForAll(member => parameters.IsConstant(member.Capacity)))
            parameters.MarkConstant(capacity);
        return new StorageContents(FormulaText.Sum(members.Select(member => member.Volume)), capacity);
    }

    private sealed record StorageContents(FormulaText Volume, FormulaText Capacity);
}
