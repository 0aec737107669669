using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Parameters;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Nodes;

/// <summary>Turns each of Pywr's nodes into a study's node, with its limits and costs on a passage.</summary>
internal sealed class NodeConverter(ConversionContext context, ParameterConverter parameters, Passages passages)
{
    // The keys by which an aggregated node does more than add up.
    private static readonly string[] ConstraintKeys = ["factors", "max_flow", "min_flow"];

    private readonly Dictionary<string, string> studyTypes = [];
    private readonly List<string> aggregates = [];

    /// <summary>The type that each converted node has in the study.</summary>
    public IReadOnlyDictionary<string, string> StudyTypes => studyTypes;

    /// <summary>The nodes that only add up others, and so are left out.</summary>
    public IReadOnlyList<string> Aggregates => aggregates;

    public void Convert(string name, PywrItem node)
    {
        switch (node.Type)
        {
            case "catchment" or "discharge":
                AddInflow(name, flow: Volume(name, node, "flow") ?? 0, cost: Value(name, node, "cost"));
                break;
            case "input":
                ConvertInput(name, node);
                break;
            case "output":
                ConvertOutput(name, node);
                break;
            case "link" or "river" or "breaklink":
                AddJunction(name, LimitsAndCost(name, node, arrivingShare: 1));
                break;
            case "rivergauge":
                ConvertGauge(name, node);
                break;
            case "piecewiselink":
                ConvertPiecewiseLink(name, node);
                break;
            case "losslink":
                ConvertLossLink(name, node);
                break;
            case "delay":
                ConvertDelay(name, node);
                break;
            case "storage" or "reservoir":
                ConvertStorage(name, node);
                break;
            case "annualvirtualstorage":
                node.Skip(LicenceConverter.Keys);
                break;
            case "aggregated":
                RefuseConstraints(node);
                LeaveOutAggregate(name, node);
                break;
            case "aggregatedstorage":
                LeaveOutAggregate(name, node);
                break;
            case "riversplit" or "riversplitwithgauge" or "multisplitlink":
                throw node.Refusal(
                    $"a {node.WrittenType} holds flows in a fixed ratio, which a network cannot",
                    "Replace it by links with limits of their own."
                );
            default:
                throw node.Refusal(
                    $"its type, {node.WrittenType}, has no equivalent",
                    "Replace it by one of the nodes that docs/pywr.md lists."
                );
        }

        node.RefuseUnreadKeys();
    }

    private static void RefuseConstraints(PywrItem node)
    {
        if (Array.Find(ConstraintKeys, key => node[key] is not null) is not { } constraint)
            return;
        throw node.Refusal(
            $"an AggregatedNode with \"{constraint}\" ties several flows together, which a network cannot",
            "Remove it, or give the nodes limits of their own.",
            constraint
        );
    }

    private FormulaText? Value(string name, PywrItem node, string key) => parameters.ValueOf(name, node[key]);

    private FormulaText? Volume(string name, PywrItem node, string key) => parameters.VolumeOf(name, node[key]);

    /// <param name="links">The keys of its passage. One link with no keys means that it needs none.</param>
    private void Add(string name, string type, ElementKeys keys, params ElementKeys[] links)
    {
        studyTypes[name] = type;
        context.Draft.AddNode(name, type, keys);
        if (links is [{ Count: 0 }])
            return;

        for (int i = 0; i < links.Length; i++)
            passages.Of(name).Links[i].Keys.With(links[i]);
    }

    private void AddJunction(string name, params ElementKeys[] links) =>
        Add(name, "junction", new ElementKeys(), links);

    private void AddInflow(string name, FormulaText flow, FormulaText? cost) =>
        Add(name, "inflow", new ElementKeys().With("flow", flow), new ElementKeys().WithUnlessZero("cost", cost));

    private void LeaveOutAggregate(string name, PywrItem node)
    {
        node.Skip("nodes", "storage_nodes", "flow_weights");
        aggregates.Add(name);
    }

    /// <param name="arrivingShare">The share of the link's flow that Pywr's limits and cost apply to.</param>
    private ElementKeys LimitsAndCost(string name, PywrItem node, FormulaText arrivingShare)
    {
        var maxFlow = Volume(name, node, "max_flow");
        var minFlow = Volume(name, node, "min_flow") ?? 0;
        var cost = Value(name, node, "cost") ?? 0;
        return new ElementKeys()
            .With("capacity", maxFlow is null ? null : maxFlow / arrivingShare)
            .WithUnlessZero("minimum_flow", minFlow / arrivingShare)
            .WithUnlessZero("cost", cost * arrivingShare);
    }

    private void ConvertInput(string name, PywrItem node)
    {
        var maxFlow = Volume(name, node, "max_flow");
        var minFlow = Volume(name, node, "min_flow");
        var cost = Value(name, node, "cost");
        if (minFlow is not null && minFlow == maxFlow)
        {
            AddInflow(name, minFlow, cost);
            return;
        }

        var source = new ElementKeys().With("limit", maxFlow).WithUnlessZero("cost", cost);
        Add(name, "source", source, new ElementKeys().WithUnlessZero("minimum_flow", minFlow));
    }

    private void ConvertOutput(string name, PywrItem node)
    {
        var maxFlow = Volume(name, node, "max_flow");
        var cost = Value(name, node, "cost") ?? 0;
        var link = new ElementKeys().WithUnlessZero("minimum_flow", Volume(name, node, "min_flow"));
        if (maxFlow is null)
        {
            Add(name, "outlet", new ElementKeys().WithUnlessZero("cost", cost), link);
            return;
        }

        var demand = new ElementKeys().With("demand", maxFlow).WithUnlessZero("benefit", -cost).With("deficit_cost", 0);
        Add(name, "demand", demand, link);
    }

    private void ConvertGauge(string name, PywrItem node)
    {
        var minimum = Volume(name, node, "mrf") ?? 0;
        var costOfMinimum = Value(name, node, "mrf_cost") ?? 0;
        var costOfRest = Value(name, node, "cost") ?? 0;
        if (Passages.IsPenalisedMinimum(node))
        {
            var link = new ElementKeys()
                .With("minimum_flow", minimum)
                .With("minimum_flow_cost", costOfRest - costOfMinimum)
                .WithUnlessZero("cost", costOfRest);
            AddJunction(name, link);
            return;
        }

        var forMinimum = new ElementKeys().With("capacity", minimum).With("cost", costOfMinimum);
        var forRest = new ElementKeys().WithUnlessZero("cost", costOfRest);
        AddJunction(name, forMinimum, forRest);
    }

    private void ConvertPiecewiseLink(string name, PywrItem node)
    {
        var costs = (node["costs"] ?? node.Need("cost")).List();
        var limits = (node["max_flows"] ?? node["max_flow"])?.List();
        bool hasLimitForEachCost = limits is null || limits.Count == costs.Count;
        if (costs.Count == 0 || !hasLimitForEachCost || node.Number("nsteps", costs.Count) != costs.Count)
        {
            throw new InputException(
                node.Field.Where,
                $"Node \"{name}\" does not have one cost and one limit for each of its steps.",
                "Make \"costs\" and \"max_flows\" as long as \"nsteps\"."
            );
        }

        var links = new ElementKeys[costs.Count];
        for (int i = 0; i < links.Length; i++)
        {
            var capacity = parameters.VolumeOf(name, limits?[i]);
            var cost = parameters.ValueOf(name, costs[i]);
            links[i] = new ElementKeys().With("capacity", capacity).WithUnlessZero("cost", cost);
        }

        AddJunction(name, links);
    }

    // A gross factor is a share of what enters, and a net one of what leaves.
    private void ConvertLossLink(string name, PywrItem node)
    {
        var factor = Value(name, node, "loss_factor") ?? 0;
        bool isGross = node["loss_factor_type"]?.Choice("gross", "net") == "gross";
        var loss = isGross ? factor : factor / (1 + factor);
        AddJunction(name, LimitsAndCost(name, node, arrivingShare: 1 - loss).WithUnlessZero("loss", loss));
    }

    private void ConvertDelay(string name, PywrItem node)
    {
        if (context.Steps.Step != TimeStep.Day)
        {
            throw node.Refusal(
                "Pywr delays a rate, which makes or loses water between steps of unequal length",
                "Use steps of a fixed number of days."
            );
        }

        int daysPerStep = context.Steps.Periods[0].Days;
        double days = node.Number("days", 0);
        double steps = days > 0 ? days / daysPerStep : node.Number("timesteps", 0);
        if (steps < 1 || !double.IsInteger(steps))
        {
            throw new InputException(
                node.Field.Where,
                $"The delay of \"{name}\" is not a whole number of steps.",
                "Give \"timesteps\", or \"days\" that the step divides."
            );
        }

        node.Skip("timesteps");
        double initialFlow = node.Number("initial_flow", 0) * daysPerStep;
        AddJunction(name, new ElementKeys().With("travel_time", steps).WithUnlessZero("initial_flow", initialFlow));
    }

    private void ConvertStorage(string name, PywrItem node)
    {
        var maxVolume = parameters.Storages.CapacityOf(name, node);
        node.Skip("inputs", "outputs", "level", "area");

        // Pywr lets water stay above a maximum that has fallen.
        var capacity = maxVolume;
        if (!parameters.IsConstant(maxVolume))
            capacity = FormulaText.Max(maxVolume, FormulaText.Member(name, "storage"));

        var keys = new ElementKeys()
            .With("capacity", capacity)
            .With("initial", parameters.Storages.InitialVolumeOf(node, maxVolume))
            .WithUnlessZero("dead_storage", Value(name, node, "min_volume"))
            .WithUnlessZero("value", -(Value(name, node, "cost") ?? 0));
        Add(name, "reservoir", keys);
    }
}
