using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Conversion;

// Pywr puts limits and costs on nodes, and a study puts them on links. So a node that has any gets links that all its
// water passes through.
internal sealed partial class PywrConverter
{
    private const string SideConstraint = "Remove it, or give the nodes limits of their own.";

    private readonly Dictionary<string, Passage> passages = [];
    private readonly Dictionary<string, string> types = [];
    private readonly List<string> totals = [];

    private void ConvertNetwork()
    {
        draft.Places.UnionWith(document.Nodes.Keys);
        foreach (var (name, node) in document.Nodes)
        {
            Try(() =>
            {
                ConvertNode(name, node);
                node.RefuseTheRest();
            });
        }

        foreach (
            var licence in document.Nodes.Values.Where(node =>
                node["type"] is not null && node.Type == "annualvirtualstorage"
            )
        )
            Try(() => AttachLicence(licence));

        List<(string From, string To)> edges = [];
        foreach (var edge in document.Edges)
            Try(() => edges.Add(ReadEdge(edge)));
        Connect([.. edges.Distinct()]);
    }

    private void ConvertNode(string name, PywrItem node)
    {
        switch (node.Type)
        {
            case "catchment" or "discharge":
                Add(
                    name,
                    "inflow",
                    new ElementKeys().With("flow", Volume(name, node["flow"]) ?? 0),
                    new ElementKeys().WithUnlessZero("cost", Value(name, node["cost"]))
                );
                break;
            case "input":
                ConvertInput(name, node);
                break;
            case "output":
                ConvertOutput(name, node);
                break;
            case "link" or "river" or "breaklink":
                Add(name, "junction", null, Limits(name, node, 1));
                break;
            case "rivergauge":
                ConvertGauge(name, node);
                break;
            case "piecewiselink":
                ConvertPiecewise(name, node);
                break;
            case "losslink":
                var factor = Value(name, node["loss_factor"]) ?? 0;
                var loss = node["loss_factor_type"]?.Choice("gross", "net") == "gross" ? factor : factor / (1 + factor);
                Add(name, "junction", null, Limits(name, node, 1 - loss).WithUnlessZero("loss", loss));
                break;
            case "delay":
                ConvertDelay(name, node);
                break;
            case "storage" or "reservoir":
                ConvertStorage(name, node);
                break;
            case "annualvirtualstorage":
                node.Skip(
                    "nodes",
                    "factors",
                    "max_volume",
                    "min_volume",
                    "initial_volume",
                    "initial_volume_pc",
                    "reset_day",
                    "reset_month",
                    "reset_to_initial_volume",
                    "cost"
                );
                break;
            case "aggregated"
                when Array.Find(["factors", "max_flow", "min_flow"], key => node[key] is not null) is { } key:
                throw node.Refusal(
                    $"an AggregatedNode with \"{key}\" ties several flows together, which a network cannot",
                    SideConstraint,
                    key
                );
            case "aggregated" or "aggregatedstorage":
                node.Skip("nodes", "storage_nodes", "flow_weights");
                totals.Add(name);
                break;
            case "riversplit" or "riversplitwithgauge" or "multisplitlink":
                throw node.Refusal(
                    $"a {node.Need("type").Text()} holds flows in a fixed ratio, which a network cannot",
                    "Replace it by links with limits of their own."
                );
            default:
                throw node.Refusal(
                    $"its type, {node.Need("type").Text()}, has no equivalent",
                    "Replace it by one of the nodes that docs/pywr.md lists."
                );
        }
    }

    private void Add(string name, string type, ElementKeys? keys, params ElementKeys[] ways)
    {
        types[name] = type;
        draft.AddNode(name, type, keys);
        foreach (var (i, way) in ways.Index().Where(way => way.Item.Count > 0 || ways.Length > 1))
            PassageOf(name).Ways[i].Keys.With(way);
    }

    private Passage PassageOf(string name)
    {
        if (passages.TryGetValue(name, out var known))
            return known;
        var node = document.Nodes[name];
        int count = node.Type switch
        {
            "piecewiselink" => Math.Max(1, (node["costs"] ?? node.Need("cost")).List().Count),
            "rivergauge" => IsPenalty(node) ? 1 : 2,
            "storage" or "reservoir" or "aggregated" or "aggregatedstorage" or "annualvirtualstorage" =>
                throw node.Refusal(
                    "a licence or parameter watches its flow, and it is not a node that water passes through",
                    "Watch a link beside it."
                ),
            _ => 1,
        };
        return passages[name] = new Passage([
            .. Enumerable
                .Range(1, count)
                .Select(i =>
                    (draft.NewPlace(count == 1 ? $"through_{name}" : $"through_{name}_{i}"), new ElementKeys())
                ),
        ]);
    }

    /// <param name="arriving">The share of the link's flow that Pywr's limits and cost apply to.</param>
    private ElementKeys Limits(string name, PywrItem node, FormulaText arriving) =>
        new ElementKeys()
            .With("capacity", Volume(name, node["max_flow"]) is { } most ? most / arriving : null)
            .WithUnlessZero("minimum_flow", (Volume(name, node["min_flow"]) ?? 0) / arriving)
            .WithUnlessZero("cost", (Value(name, node["cost"]) ?? 0) * arriving);

    private void ConvertInput(string name, PywrItem node)
    {
        var (most, least, cost) = (
            Volume(name, node["max_flow"]),
            Volume(name, node["min_flow"]),
            Value(name, node["cost"])
        );
        if (least is not null && least == most)
            Add(name, "inflow", new ElementKeys().With("flow", least), new ElementKeys().WithUnlessZero("cost", cost));
        else
            Add(
                name,
                "source",
                new ElementKeys().With("limit", most).WithUnlessZero("cost", cost),
                new ElementKeys().WithUnlessZero("minimum_flow", least)
            );
    }

    private void ConvertOutput(string name, PywrItem node)
    {
        var (most, cost) = (Volume(name, node["max_flow"]), Value(name, node["cost"]) ?? 0);
        var way = new ElementKeys().WithUnlessZero("minimum_flow", Volume(name, node["min_flow"]));
        if (most is null)
            Add(name, "outlet", new ElementKeys().WithUnlessZero("cost", cost), way);
        else
            Add(
                name,
                "demand",
                new ElementKeys().With("demand", most).WithUnlessZero("benefit", -cost).With("deficit_cost", 0),
                way
            );
    }

    // A gauge reads best as a minimum flow with a penalty, which it is if its first water is sure to be the cheaper.
    private static bool IsPenalty(PywrItem gauge)
    {
        return Plain("mrf_cost") <= Plain("cost");

        double? Plain(string key) =>
            gauge[key] is { } field
                ? field.Node is Scalar { IsQuoted: false } scalar
                    ? PywrItem.Parse(scalar.Text)
                    : null
                : 0;
    }

    private void ConvertGauge(string name, PywrItem node)
    {
        FormulaText required = Volume(name, node["mrf"]) ?? 0,
            first = Value(name, node["mrf_cost"]) ?? 0,
            rest = Value(name, node["cost"]) ?? 0;
        if (IsPenalty(node))
            Add(
                name,
                "junction",
                null,
                new ElementKeys()
                    .With("minimum_flow", required)
                    .With("minimum_flow_cost", rest - first)
                    .WithUnlessZero("cost", rest)
            );
        else
            Add(
                name,
                "junction",
                null,
                new ElementKeys().With("capacity", required).With("cost", first),
                new ElementKeys().WithUnlessZero("cost", rest)
            );
    }

    private void ConvertPiecewise(string name, PywrItem node)
    {
        var (costs, limits) = (
            (node["costs"] ?? node.Need("cost")).List(),
            (node["max_flows"] ?? node["max_flow"])?.List()
        );
        if (
            costs.Count == 0
            || (limits?.Count ?? costs.Count) != costs.Count
            || node.Number("nsteps", costs.Count) != costs.Count
        )
        {
            throw new InputException(
                node.Field.Where,
                $"Node \"{name}\" does not have one cost and one limit for each of its steps.",
                "Make \"costs\" and \"max_flows\" as long as \"nsteps\"."
            );
        }

        Add(
            name,
            "junction",
            null,
            [
                .. costs.Select(
                    (cost, i) =>
                        new ElementKeys()
                            .With("capacity", Volume(name, limits?[i]))
                            .WithUnlessZero("cost", Value(name, cost))
                ),
            ]
        );
    }

    private void ConvertDelay(string name, PywrItem node)
    {
        if (steps.Step != TimeStep.Day)
            throw node.Refusal(
                "Pywr delays a rate, which makes or loses water between steps of unequal length",
                "Use steps of a fixed number of days."
            );
        int days = steps.Periods[0].Days;
        double delay = node.Number("days", 0) > 0 ? node.Number("days", 0) / days : node.Number("timesteps", 0);
        if (delay < 1 || !double.IsInteger(delay))
            throw new InputException(
                node.Field.Where,
                $"The delay of \"{name}\" is not a whole number of steps.",
                "Give \"timesteps\", or \"days\" that the step divides."
            );
        node.Skip("timesteps");
        Add(
            name,
            "junction",
            null,
            new ElementKeys()
                .With("travel_time", delay)
                .WithUnlessZero("initial_flow", node.Number("initial_flow", 0) * days)
        );
    }

    private (string From, string To) ReadEdge(Field edge)
    {
        if (edge.List() is not [var first, var second, ..])
            throw new InputException(edge.Where, "An edge must name two nodes.", "Write it as [\"from\", \"to\"].");
        var (from, to) = (document.NodeName(first), document.NodeName(second));
        return
            types.GetValueOrDefault(from) is "demand" or "outlet" || types.GetValueOrDefault(to) is "inflow" or "source"
            ? throw new InputException(
                edge.Where,
                $"The edge from \"{from}\" to \"{to}\" cannot be converted exactly: it joins two domains.",
                "Keep to one commodity, with no edge out of an output or into an input."
            )
            : (from, to);
    }

    private void Connect(List<(string From, string To)> edges)
    {
        // Nothing leaves an output, so its passage leads to it.
        Dictionary<string, string> entries = [];
        foreach (
            var (name, passage) in passages.Where(passage =>
                types.GetValueOrDefault(passage.Key) is "demand" or "outlet"
            )
        )
            AddWays(entries[name] = AddJunction($"{name}_in"), name, passage);

        var (targets, feeds) = (
            edges.ToLookup(edge => edge.From, edge => entries.GetValueOrDefault(edge.To, edge.To)),
            edges.ToLookup(edge => edge.To)
        );
        foreach (
            string name in document.Nodes.Keys.Where(name =>
                targets.Contains(name) || (passages.ContainsKey(name) && !entries.ContainsKey(name))
            )
        )
        {
            string from = name;
            if (passages.TryGetValue(name, out var passage))
            {
                string? only = targets[name].Count() == 1 ? targets[name].First() : null;
                string? type = types.GetValueOrDefault(only ?? name);
                if (passage.Has("loss") && !(type == "outlet" || (type == "demand" && feeds[only!].Count() == 1)))
                {
                    Try(() =>
                        throw document
                            .Nodes[name]
                            .Refusal(
                                "a LossLink is a network only where it is the one way to an output",
                                "Move the loss there, or add \"loss\" to the study afterwards."
                            )
                    );
                }

                // A delay to an outlet would see that outlet's cost coming, which Pywr's does not.
                if (only is not null && !passage.Has("travel_time"))
                {
                    AddWays(name, only, passage);
                    continue;
                }

                AddWays(name, from = AddJunction($"{name}_out"), passage);
            }

            foreach (string to in targets[name])
                draft.AddLink(from, to);
        }
    }

    private string AddJunction(string wanted)
    {
        string name = draft.NewPlace(wanted);
        draft.AddNode(name, "junction");
        return name;
    }

    private void AddWays(string from, string to, Passage passage)
    {
        foreach (var (name, keys) in passage.Ways)
            draft.AddLink(from, to, name, keys);
    }

    /// <summary>The parallel links that carry all of a node's water.</summary>
    private sealed record Passage(IReadOnlyList<(string Name, ElementKeys Keys)> Ways)
    {
        public bool Has(string key) => Ways[0].Keys.Has(key);
    }
}
