using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Reading;

/// <summary>
/// Reads a network's nodes and links in two passes. The first gives formulas the names that they may use, such as
/// <c>dam.storage</c>, and the second reads the formulas. A number that is wrong is reported and replaced, so that the
/// rest is still checked.
/// </summary>
internal sealed class BasinReader
{
    public const int MaxNodes = 20_000;
    public const int MaxLinks = 50_000;

    private readonly TermReader numbers;
    private readonly NodeDirectory nodes = new();
    private readonly CapitalProjectReader projects;
    private readonly LicenceReader licences;
    private readonly ReservoirReader reservoirs;
    private readonly DemandReader demands;
    private readonly LinkReader links;

    private BasinReader(TermReader numbers)
    {
        this.numbers = numbers;
        projects = new CapitalProjectReader(numbers);
        licences = new LicenceReader(numbers);
        reservoirs = new ReservoirReader(numbers, projects);
        var triggers = new StorageTriggerReader(numbers, nodes, reservoirs.Storages);
        demands = new DemandReader(numbers, nodes, projects, triggers);
        links = new LinkReader(numbers, nodes, projects, licences, triggers);
    }

    /// <summary>The first pass.</summary>
    public static BasinReader Declare(Section model, TermReader numbers)
    {
        var nodeEntries = model["nodes"]?.Entries() ?? [];
        var linkEntries = model["links"]?.List() ?? [];
        if (nodeEntries.Count > MaxNodes || linkEntries.Count > MaxLinks)
        {
            throw new InputException(
                model["nodes"]?.Where,
                $"The network is past the limit of {MaxNodes:N0} nodes and {MaxLinks:N0} links.",
                "Merge some of them."
            );
        }

        if (model["nodes"] is { Node: Mapping { Entries: [] } or Scalar { IsNull: true } } empty)
            empty.Error("The network has no nodes.", "Add some, as in \"sea: {type: outlet}\".");

        var reader = new BasinReader(numbers);
        foreach (var entry in nodeEntries)
            reader.DeclareNode(entry);
        reader.demands.DeclareClasses(model["classes"]);
        foreach (var entry in linkEntries)
            reader.links.Declare(entry, reader.demands.ClassNames);
        return reader;
    }

    /// <summary>The second pass, for when the study's own names have been defined too.</summary>
    public (List<BasinNode> Nodes, List<Link> Links) Read()
    {
        // Demands go last, because their return flows name other nodes.
        foreach (var node in nodes.Declared.Values.OrderBy(node => node.Type == "demand"))
            nodes.Read[node.Place.Name] = ReadNode(node);

        List<BasinNode> inFileOrder = [.. nodes.Declared.Keys.Select(name => nodes.Read[name])];
        return (inFileOrder, links.ReadAll());
    }

    private void DeclareNode(Field entry)
    {
        string name = entry.Name;
        nodes.Names.Add(name);
        if (entry.Peek("type") is not { } written)
        {
            string types = string.Join(", ", NetworkSchemas.Nodes.Keys);
            entry.Error($"Node \"{name}\" needs \"type\".", $"Add one of: {types}.");
            return;
        }

        if (written.Choice([.. NetworkSchemas.Nodes.Keys]) is not { } type)
            return;

        var keys = entry.Section(NetworkSchemas.Nodes[type], $"{type} \"{name}\"");
        nodes.Declared[name] = new DeclaredNode(new ElementName(name, entry.KeyWhere), type, keys);
        if (type == "reservoir")
            reservoirs.Declare(name, keys);
        else if (type == "source")
            licences.Declare(name, keys["licence"]);
    }

    private BasinNode ReadNode(DeclaredNode node)
    {
        var (place, type, keys) = node;
        return type switch
        {
            "inflow" => new Inflow(place, numbers.Read(keys["flow"], Quantity.SignedFlow) ?? 0),
            "source" => ReadSource(place, keys),
            "junction" => new Junction(place),
            "reservoir" => reservoirs.Read(place, keys),
            "demand" => demands.Read(place, keys),
            "outlet" => new Outlet(place, numbers.Read(keys["cost"], Quantity.Any) ?? 0),
            _ => throw new ArgumentOutOfRangeException(nameof(node)),
        };
    }

    private Source ReadSource(ElementName place, Section keys)
    {
        var limit = numbers.ReadLimit(keys["limit"], Quantity.Flow);
        var cost = numbers.Read(keys["cost"], Quantity.Any) ?? 0;
        return new Source(place, limit, cost)
        {
            Licence = licences.Read(place.Name, keys["licence"]),
            Project = projects.Read(keys),
        };
    }
}
