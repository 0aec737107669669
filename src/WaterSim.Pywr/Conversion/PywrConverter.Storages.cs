using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Conversion;

// Reservoirs, and the virtual storages that stand for licences.
internal sealed partial class PywrConverter
{
    private readonly Dictionary<PywrItem, FormulaText> capacities = [];

    private void ConvertStorage(string name, PywrItem node)
    {
        // Pywr lets water stay above a maximum that has fallen.
        var capacity = CapacityOf(name, node);
        node.Skip("inputs", "outputs", "level", "area");
        Add(
            name,
            "reservoir",
            new ElementKeys()
                .With(
                    "capacity",
                    IsSteady(capacity)
                        ? capacity
                        : FormulaText.Call("max", capacity, FormulaText.Member(name, "storage"))
                )
                .With("initial", InitialOf(node, capacity))
                .WithUnlessZero("dead_storage", Value(name, node["min_volume"]))
                .WithUnlessZero("value", -(Value(name, node["cost"]) ?? 0))
        );
    }

    private FormulaText CapacityOf(string name, PywrItem node) =>
        capacities.TryGetValue(node, out var known)
            ? known
            : capacities[node] = Value(name, node.Need("max_volume"))
                ?? throw node.Refusal("its \"max_volume\" is unlimited", "Give it a large number.", "max_volume");

    private FormulaText InitialOf(PywrItem node, FormulaText capacity)
    {
        var (volume, share) = (node["initial_volume"], node["initial_volume_pc"]);
        if (volume is not null && (share is null || node["max_volume"]?.Node is not Scalar { IsQuoted: false }))
            return document.Number(volume);
        return share is null && node.Type == "annualvirtualstorage"
            ? 0
            : document.Number(share ?? node.Need("initial_volume")) * capacity;
    }

    /// <summary>What a storage holds at the start of a step, and what it can hold.</summary>
    private (FormulaText Volume, FormulaText Capacity) Contents(Field reference)
    {
        string name = document.NodeName(reference);
        var node = document.Nodes[name];
        switch (node.Type)
        {
            case "storage" or "reservoir":
                return (FormulaText.Member(name, "storage"), CapacityOf(name, node));
            case "annualvirtualstorage":
                var (link, factor) = Licensed(node);
                return (
                    (FormulaText.Member(link.Name, "licence") * factor) + (Value(name, node["min_volume"]) ?? 0),
                    CapacityOf(name, node)
                );
            case "aggregatedstorage"
                when node.Need("storage_nodes").List() is var members
                    && members.All(member => document.Nodes[document.NodeName(member)].Type != node.Type):
                var parts = members.Select(Contents).ToList();
                var capacity = FormulaText.Sum(parts.Select(part => part.Capacity));
                if (parts.TrueForAll(part => IsSteady(part.Capacity)))
                    steady.Add(capacity);
                return (FormulaText.Sum(parts.Select(part => part.Volume)), capacity);
            default:
                throw new InputException(
                    reference.Where,
                    $"\"{name}\" is not a storage, an annual licence or a total of those.",
                    "Name one that is."
                );
        }
    }

    private FormulaText Fill(PywrItem parameter, string key = "storage_node")
    {
        var reference = parameter.Need(key);
        var (volume, capacity) = Contents(reference);
        if (!IsSteady(capacity))
            throw parameter.Refusal(
                "it follows a storage whose \"max_volume\" varies, which Pywr measures against the step before",
                "Make that a constant.",
                key
            );
        return document.Nodes[document.NodeName(reference)].Type is "storage" or "reservoir"
                ? FormulaText.Member(reference.Text()!, "fill")
            : capacity.Number > 0 ? volume / capacity
            : FormulaText.If(FormulaText.Compare(capacity, ">", 0), volume / capacity, 1);
    }

    /// <summary>The link that a licence limits, and how much of the licence a unit through it uses.</summary>
    private ((string Name, ElementKeys Keys) Link, double Factor) Licensed(PywrItem licence)
    {
        double[] factors = licence["factors"] is { } given ? document.Numbers(given) : [1];
        if (licence.Need("nodes").List() is not [var holder] || factors is not [> 0 and var factor])
        {
            throw licence.Refusal(
                "a licence that several nodes share, or that a flow refills, ties flows together, which a network cannot",
                "Lead the flows through one link, and license that.",
                "nodes"
            );
        }

        return
            document.Nodes[document.NodeName(holder)].Type is not ("losslink" or "delay")
            && PassageOf(holder.Text()!).Ways is [var link]
            ? (link, factor)
            : throw licence.Refusal(
                "it limits a node that is more than a plain link",
                "Put a link before that node, and license the link.",
                "nodes"
            );
    }

    private void AttachLicence(PywrItem licence)
    {
        string name = licence.Need("name").Text()!;
        var (link, factor) = Licensed(licence);
        FormulaText capacity = CapacityOf(name, licence),
            least = Value(name, licence["min_volume"]) ?? 0;
        if (!IsSteady(capacity) || !IsSteady(least) || (Value(name, licence["cost"]) ?? 0).Number != 0)
            throw licence.Refusal(
                "its volumes vary, or it has a cost",
                "Make \"max_volume\" and \"min_volume\" constants, and put the cost on the node that it limits."
            );
        if (link.Keys.Has("licence"))
            throw licence.Refusal(
                "the node that it limits has another licence",
                "Put a link before that node, and license the link.",
                "nodes"
            );

        int month = (int)(licence["reset_month"]?.Integer(1, 12) ?? 1),
            day = (int)(licence["reset_day"]?.Integer(1, DateTime.DaysInMonth(2000, month)) ?? 1);
        int ownDay = steps.Step == TimeStep.Day ? day : 1;
        int[] renewals =
        [
            .. Enumerable
                .Range(0, steps.Periods.Count)
                .Where(step => HasCome(steps.DateOf(step), day))
                .DistinctBy(step => steps.DateOf(step).Year),
        ];
        if (
            !renewals
                .Except([0])
                .SequenceEqual(
                    Enumerable.Range(1, steps.Periods.Count - 1).Where(step => OwnYear(step) != OwnYear(step - 1))
                )
        )
            throw licence.Refusal(
                "Pywr does not renew it in the first step that starts on or after its day",
                "Use steps of a number of days, such as 7 for \"W\"."
            );

        var initial = InitialOf(licence, capacity);
        var renewed = licence.IsSet("reset_to_initial_volume") ? initial : capacity;
        link.Keys.With(
            "licence",
            new ElementKeys()
                .With("volume", (renewed - least) / factor)
                .With("initial", renewals is [0, ..] || initial == renewed ? null : (initial - least) / factor)
                .With("reset_month", month)
                .With("reset_day", ownDay)
        );

        bool HasCome(DateOnly date, int dayOfMonth) => (date.Month, date.Day).CompareTo((month, dayOfMonth)) >= 0;

        int OwnYear(int step) => steps.Periods[step].First.Year + (HasCome(steps.Periods[step].First, ownDay) ? 1 : 0);
    }
}
