using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>
/// Reads a network's nodes and links. A number that is wrong is reported and replaced, so that the rest is still
/// checked.
/// </summary>
internal sealed partial class BasinReader(FormulaScope scope)
{
    public const int MaxNodes = 20_000,
        MaxLinks = 50_000;

    private const int LastPriority = 1_000,
        LongestTravel = 1_000;

    private readonly Dictionary<string, (string Type, Section Keys)> declared = [];
    private readonly HashSet<string> nodeNames = [];
    private readonly Dictionary<string, BasinNode> nodes = [];
    private readonly Dictionary<Section, CapitalProject> works = [];
    private readonly Dictionary<string, Licence> licences = [];

    /// <summary>
    /// Names the nodes and links in the scope, and gives the way to read them once the rules are named too.
    /// </summary>
    public Func<(List<BasinNode> Nodes, List<Link> Links)> Declare(Section model)
    {
        var (nodeEntries, linkEntries) = (model["nodes"]?.Entries() ?? [], model["links"]?.List() ?? []);
        if (nodeEntries.Count > MaxNodes || linkEntries.Count > MaxLinks)
            throw new InputException(
                model["nodes"]?.Where,
                $"The network is past the limit of {MaxNodes:N0} nodes and {MaxLinks:N0} links.",
                "Merge some of them."
            );
        if (model["nodes"] is { Node: Mapping { Entries: [] } or Scalar { IsNull: true } } empty)
            empty.Error("The network has no nodes.", "Add some, as in \"sea: {type: outlet}\".");

        foreach (var entry in nodeEntries)
            DeclareNode(entry);
        DeclareClasses(model["classes"]);
        var links = DeclareLinks(linkEntries);
        return () =>
        {
            // Demands go last, because their return flows name other nodes.
            foreach (var (name, (type, keys)) in declared.OrderBy(node => node.Value.Type == "demand"))
                nodes[name] = ReadNode(new ElementName(name, keys.Field.KeyWhere), type, keys);
            return ([.. declared.Keys.Select(name => nodes[name])], [.. links.Select(ReadLink).OfType<Link>()]);
        };
    }

    private static int? Priority(Field? field) => (int?)field?.Integer(1, LastPriority);

    private static bool IsKnownAtStart(Term term) => !Term.VariablesIn(term).Any(variable => variable is State);

    private void DeclareNode(Field entry)
    {
        nodeNames.Add(entry.Name);
        if (entry.Peek("type") is not { } written)
        {
            entry.Error(
                $"Node \"{entry.Name}\" needs \"type\".",
                $"Add one of: {string.Join(", ", NetworkSchemas.Nodes.Keys)}."
            );
            return;
        }

        if (written.Choice([.. NetworkSchemas.Nodes.Keys]) is not { } type)
            return;
        var keys = entry.Section(NetworkSchemas.Nodes[type], $"{type} \"{entry.Name}\"");
        declared[entry.Name] = (type, keys);
        if (type == "reservoir")
            DeclareReservoir(entry.Name, keys);
        else if (type == "source")
            DeclareLicence(entry.Name, keys["licence"]);
    }

    private BasinNode ReadNode(ElementName place, string type, Section keys) =>
        type switch
        {
            "inflow" => new Inflow(place, scope.Read(keys["flow"], Quantity.SignedFlow) ?? 0),
            "source" => new Source(
                place,
                scope.Limit(keys["limit"], Quantity.Flow),
                scope.Read(keys["cost"], Quantity.Any) ?? 0
            )
            {
                Licence = ReadLicence(place.Name, keys["licence"]),
                Project = ReadWorks(keys),
            },
            "reservoir" => ReadReservoir(place, keys),
            "demand" => ReadDemand(place, keys),
            "outlet" => new Outlet(place, scope.Read(keys["cost"], Quantity.Any) ?? 0),
            _ => new Junction(place),
        };

    private CapitalProject ReadWorks(Section keys)
    {
        if (works.TryGetValue(keys, out var known))
            return known;

        var fromYear = scope.Fixed(keys["from_year"], new Quantity(1, 1e9, "a simulated year, counted from 1"));
        scope.HasTrend |= fromYear is not null;
        if (fromYear?.Value > scope.Clock.WarmupYears + scope.Clock.ObservedYears)
            keys["from_year"]!.Warning(
                $"\"from_year\" is {fromYear.Value}, after the run has ended.",
                "Count years from 1, the first simulated, not by the calendar."
            );
        var read = works[keys] = new CapitalProject
        {
            FromYear = fromYear,
            InService = fromYear is null ? 1 : Term.IfLess(scope.Clock.Year, fromYear, 0, 1),
        };
        return works[keys] = read with
        {
            CapitalCost = scope.Fixed(keys["capital_cost"], Quantity.Any) ?? 0,
            RunningCost = scope.Read(keys["running_cost"], Quantity.Any) ?? 0,
        };
    }

    private void DeclareLicence(string holder, Field? field)
    {
        if (field is null)
            return;
        scope.Define($"{holder}.licence", () =>
        {
            var keys = field.Section(NetworkSchemas.Licence);
            int month = (int)(keys["reset_month"]?.Integer(1, 12) ?? 1),
                day = (int)(keys["reset_day"]?.Integer(1, DateTime.DaysInMonth(2000, month)) ?? 1);
            var volume = scope.Read(keys["volume"], Quantity.Volume) ?? 0;
            var initial = Initial(keys["initial"], volume, keys["volume"]);
            return (licences[holder] = Licence.Of(volume, initial, scope.Clock.Anniversary(month, day))).Remaining;
        });
    }

    private Licence? ReadLicence(string holder, Field? field)
    {
        if (field is not null)
            scope.Resolve($"{holder}.licence", field);
        return licences.GetValueOrDefault(holder);
    }

    /// <summary>A volume at the start of the run, which cannot depend on any other.</summary>
    private Term Initial(Field? field, Term byDefault, Field? defaultField = null)
    {
        var initial = field is null ? byDefault : scope.Read(field, Quantity.Volume) ?? 0;
        if (IsKnownAtStart(initial))
            return initial;
        (field ?? defaultField)?.Error(
            "The volume at the start of the run depends on a storage or flow that is not known until then.",
            "Give \"initial\" in numbers and parameters."
        );
        return 0;
    }

    private BasinNode? FindNode(Field? field)
    {
        if (field?.Text() is not { } name)
            return null;
        if (!nodeNames.Contains(name))
            field.Error($"There is no node \"{name}\".", Spelling.Advise(name, nodeNames, "nodes"));
        return nodes.GetValueOrDefault(name);
    }
}
