using WaterSim.Core.Input;
using WaterSim.Network.Accounts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Network.Report;

/// <summary>The network, where its water goes, and which of its limits would be worth raising.</summary>
internal sealed class NetworkSection : IModelSection
{
    private const int MaxNodesUnfolded = 45;
    private const int MaxNodesDrawn = 2_000;
    private const int MaxLimitsListed = 12;

    private static readonly (string Output, string Label)[] Gains =
    [
        ("inflow", "Inflows"),
        ("drawn", "Drawn from sources"),
        ("rain", "Rain on reservoirs"),
        ("returned", "Return flows"),
    ];

    private static readonly (string Output, string Label)[] Uses =
    [
        ("delivered", "Delivered to demands"),
        ("spill", "Spilled at outlets"),
        ("evaporation", "Evaporated"),
        ("losses", "Lost on the way"),
        ("storage_change", "Added to storage"),
    ];

    public IEnumerable<Block> Blocks(StudyResult result, IEnumerable<AlternativeResult> ranking)
    {
        var network = result.Model.DetailsAs<NetworkDetails>();
        var traced = result.Alternatives.FirstOrDefault(alternative => alternative.Name == network.Alternative);

        List<Block> blocks = [Diagram(network)];
        if ((traced ?? ranking.FirstOrDefault()) is { } shown)
            blocks.AddRange(WaterBalance(shown, network, namesAlternative: result.Alternatives.Count > 1));
        if (network.Steps > 0)
            blocks.AddRange(MarginalValueBlocks(network));
        return blocks;
    }

    private static string OneUnit(NetworkDetails network) => network.Unit ?? "unit";

    private static string VolumeHeading(NetworkDetails network) => $"{network.Unit ?? "volume"} a year";

    private static string InCurrency(NetworkDetails network) =>
        network.Currency is null ? "" : $" ({network.Currency})";

    private static Block Diagram(NetworkDetails network)
    {
        int nodes = network.Nodes.Count;
        if (nodes > MaxNodesDrawn)
            return new Paragraph($"A network of more than {MaxNodesDrawn:N0} nodes is not drawn.");

        var figure = NetworkDiagram.Of(network);
        return nodes > MaxNodesUnfolded ? new Details($"The network's {nodes:N0} nodes", [figure]) : figure;
    }

    private static Block[] WaterBalance(AlternativeResult alternative, NetworkDetails network, bool namesAlternative)
    {
        var gains = BalanceEntries(alternative, Gains);
        var uses = BalanceEntries(alternative, Uses);
        if (uses.Count == 0)
            return [];

        double gained = gains.Sum(entry => entry.Amount.Mean);
        List<BalanceEntry> entries = [.. gains, new("All that enters", new Estimate(gained, null)), .. uses];
        var rows = entries.ConvertAll(entry => new[] { entry.Label, EstimateText.Text(entry.Amount), ShareOf(entry) });

        string whose = namesAlternative ? $" of {alternative.Name}" : "";
        string caption = $"The water balance{whose}, with 95% intervals. Storage includes water in transit.";
        var table = new Table(caption, ["", VolumeHeading(network), "share"], rows) { HighlightedRow = gains.Count };
        return [new Heading("Where the water goes"), table];

        // Adding 0 turns -0 into 0.
        string ShareOf(BalanceEntry entry) =>
            gained > 0 ? $"{Math.Round(100 * entry.Amount.Mean / gained, 1) + 0.0:0.0}%" : "";
    }

    /// <summary>Those that the result has. It leaves out any that must be 0.</summary>
    private static List<BalanceEntry> BalanceEntries(
        AlternativeResult alternative,
        (string Output, string Label)[] wanted
    )
    {
        List<BalanceEntry> entries = [];
        foreach (var (output, label) in wanted)
        {
            if (alternative.Outputs.TryGetValue(BasinTotals.BalancePrefix + output, out var amount))
                entries.Add(new BalanceEntry(label, amount));
        }

        return entries;
    }

    private static IEnumerable<Block> MarginalValueBlocks(NetworkDetails network)
    {
        yield return new Heading("Which limits bind");
        yield return new Paragraph(
            $"These marginal values are from {Figures.Count(network.Steps, "step")} "
                + $"of the first replication of {network.Alternative}. "
                + $"Each is what one more {OneUnit(network)} would have saved within a step, "
                + "with stored water counted at its \"value\". "
                + "They show where to look; only comparing alternatives gives a change's full effect."
        );
        yield return BindingLimits(network);

        if (network.Nodes.Count <= MaxNodesDrawn)
        {
            Block[] tables = [WaterValues(network), LinkFlows(network)];
            yield return new Details("The value of water at each node, and each link's flow", tables);
        }
    }

    private static Block BindingLimits(NetworkDetails network)
    {
        var binding = network
            .Limits.Where(limit => limit.Binding > 0)
            .OrderByDescending(limit => limit.Value)
            .ThenByDescending(limit => limit.Binding)
            .ToList();
        if (binding.Count == 0)
            return new Paragraph("Raising no capacity, limit or licence would have helped in any of those steps.");

        string caption = $"What raising each limit by one {OneUnit(network)} would save{InCurrency(network)}.";
        if (binding.Count > MaxLimitsListed)
        {
            caption +=
                $" These are the first {MaxLimitsListed} of the {binding.Count:N0} that bind; result.json has them all.";
        }

        var rows = binding.Take(MaxLimitsListed).Select(Row);
        return new Table(caption, ["limit", "steps when it binds", "saving a year"], [.. rows]);

        static string[] Row(LimitDetails limit) =>
            [$"{limit.Key} of {limit.Name}", Figures.Percent(limit.Binding), Figures.Number(limit.Value)];
    }

    private static Table WaterValues(NetworkDetails network)
    {
        List<string[]> rows = [];
        foreach (var node in network.Nodes)
        {
            if (node.WaterValue is { } value)
                rows.Add([node.Name, Figures.Number(value)]);
        }

        string caption = $"The mean saving from one more {OneUnit(network)} of water.";
        return new Table(caption, ["node", $"value{InCurrency(network)}"], rows);
    }

    private static Table LinkFlows(NetworkDetails network)
    {
        var rows = network.Links.Select(link => new[] { link.Name, Figures.Number(link.Flow ?? 0) });
        return new Table("Mean flows.", ["link", VolumeHeading(network)], [.. rows]);
    }

    private sealed record BalanceEntry(string Label, Estimate Amount);
}
