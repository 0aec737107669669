using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Pywr.Conversion;

namespace WaterSim.Pywr.Nodes;

/// <summary>Turns Pywr's edges into links, and sets each node's passage among them.</summary>
/// <param name="studyTypes">The type that each converted node has in the study.</param>
internal sealed class EdgeConverter(
    ConversionContext context,
    Passages passages,
    IReadOnlyDictionary<string, string> studyTypes
)
{
    public void Convert()
    {
        List<(string From, string To)> written = [];
        foreach (var edge in context.Document.Edges)
            context.Diagnostics.Try(() => written.Add(Read(edge)));
        var edges = written.Distinct().ToList();

        var entrances = AddPassagesIntoOutputs();
        var targetsOf = edges.ToLookup(edge => edge.From, edge => entrances.GetValueOrDefault(edge.To, edge.To));
        var sourcesOf = edges.ToLookup(edge => edge.To, edge => edge.From);
        foreach (string name in context.Document.Nodes.Keys)
        {
            string[] targets = [.. targetsOf[name]];
            if (passages.All.TryGetValue(name, out var passage) && !IsOutput(name))
            {
                if (passage.Has("loss"))
                    CheckLossLeadsToOutput(name, targets, sourcesOf);
                AddLinksThrough(passage, name, targets);
            }
            else
            {
                AddPlainLinks(name, targets);
            }
        }
    }

    private bool IsOutput(string node) => studyTypes.GetValueOrDefault(node) is "demand" or "outlet";

    private bool IsInput(string node) => studyTypes.GetValueOrDefault(node) is "inflow" or "source";

    private (string From, string To) Read(Field edge)
    {
        var ends = edge.List();
        if (ends.Count < 2)
            throw new InputException(edge.Where, "An edge must name two nodes.", "Write it as [\"from\", \"to\"].");

        string from = context.Document.NodeName(ends[0]);
        string to = context.Document.NodeName(ends[1]);
        if (IsOutput(from) || IsInput(to))
        {
            throw new InputException(
                edge.Where,
                $"The edge from \"{from}\" to \"{to}\" cannot be converted exactly: it joins two domains.",
                "Keep to one commodity, with no edge out of an output or into an input."
            );
        }

        return (from, to);
    }

    /// <summary>
    /// Nothing leaves an output, so its passage leads to it, from a new junction. Gives those junctions by output.
    /// </summary>
    private Dictionary<string, string> AddPassagesIntoOutputs()
    {
        Dictionary<string, string> entrances = [];
        foreach (var (name, passage) in passages.All)
        {
            if (!IsOutput(name))
                continue;
            entrances[name] = AddJunction($"{name}_in");
            AddPassage(passage, from: entrances[name], to: name);
        }

        return entrances;
    }

    // Anywhere else, a study takes the loss a step late.
    private void CheckLossLeadsToOutput(string name, string[] targets, ILookup<string, string> sourcesOf)
    {
        if (targets is [var target])
        {
            string? type = studyTypes.GetValueOrDefault(target);
            if (type == "outlet" || (type == "demand" && sourcesOf[target].Count() == 1))
                return;
        }

        var node = context.Document.Nodes[name];
        context.Diagnostics.Try(() =>
            throw node.Refusal(
                "a LossLink is a network only where it is the one way to an output",
                "Move the loss there, or add \"loss\" to the study afterwards."
            )
        );
    }

    private void AddLinksThrough(Passage passage, string from, string[] targets)
    {
        // A delay that led straight to an outlet would see that outlet's cost coming, which Pywr's does not.
        if (targets is [var only] && !passage.Has("travel_time"))
        {
            AddPassage(passage, from, only);
            return;
        }

        string exit = AddJunction($"{from}_out");
        AddPassage(passage, from, exit);
        AddPlainLinks(exit, targets);
    }

    private void AddPlainLinks(string from, string[] targets)
    {
        foreach (string to in targets)
            context.Draft.AddLink(from, to);
    }

    private void AddPassage(Passage passage, string from, string to)
    {
        foreach (var link in passage.Links)
            context.Draft.AddLink(from, to, link.Name, link.Keys);
    }

    private string AddJunction(string wantedName)
    {
        string name = context.Draft.NewElementName(wantedName);
        context.Draft.AddNode(name, "junction");
        return name;
    }
}
