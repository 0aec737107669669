using WaterSim.Core.Input;
using WaterSim.Network.Accounts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Network.Report;

/// <summary>The network, where its water goes, and which of its limits would be worth raising.</summary>
internal sealed class NetworkSection : IModelSection
{
    private const int MaxUnfolded = 45,
        MaxDrawn = 2_000,
        MaxLimits = 12;

    private static readonly (string Output, string Words)[] Gains =
    [
        ("inflow", "Inflows"),
        ("drawn", "Drawn from sources"),
        ("rain", "Rain on reservoirs"),
        ("returned", "Return flows"),
    ];

    private static readonly (string Output, string Words)[] Uses =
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
        var shown = result.Alternatives.FirstOrDefault(alternative => alternative.Name == network.Alternative)
            ?? ranking.FirstOrDefault();
        return [Diagram(network), .. Balance(shown, network, result.Alternatives.Count > 1), .. Marginals(network)];
    }

    private static Block Diagram(NetworkDetails network)
    {
        if (network.Nodes.Count > MaxDrawn)
            return new Paragraph($"A network of more than {MaxDrawn:N0} nodes is not drawn.");
        var figure = NetworkDiagram.Of(network);
        return network.Nodes.Count > MaxUnfolded
            ? new Details($"The network's {network.Nodes.Count:N0} nodes", [figure])
            : figure;
    }

    private static IEnumerable<Block> Balance(AlternativeResult? alternative, NetworkDetails network, bool isNamed)
    {
        var (gains, uses) = (Entries(Gains), Entries(Uses));
        double gained = gains.Sum(entry => entry.Amount.Mean);
        if (uses.Count == 0)
            yield break;

        yield return new Heading("Where the water goes");
        yield return new Table(
            $"The water balance{(isNamed ? $" of {alternative!.Name}" : "")}, with 95% intervals. Storage includes water in transit.",
            ["", $"{network.Unit ?? "volume"} a year", "share"],
            [.. gains.Select(Row), Row(("All that enters", new Estimate(gained, null))), .. uses.Select(Row)]
        )
        {
            HighlightedRow = gains.Count,
        };

        List<(string Words, Estimate Amount)> Entries((string Output, string Words)[] entries) =>
            [
                .. entries
                    .Where(entry => alternative?.Outputs.ContainsKey(BasinLedger.BalancePrefix + entry.Output) == true)
                    .Select(entry => (entry.Words, alternative!.Outputs[BasinLedger.BalancePrefix + entry.Output])),
            ];

        IReadOnlyList<string> Row((string Words, Estimate Amount) entry) =>
            [
                entry.Words,
                EstimateText.Text(entry.Amount),
                gained > 0 ? $"{Math.Round(100 * entry.Amount.Mean / gained, 1) + 0.0:0.0}%" : "",
            ];
    }

    private static IEnumerable<Block> Marginals(NetworkDetails network)
    {
        if (network.Steps == 0)
            yield break;

        string unit = network.Unit ?? "unit",
            money = network.Currency is null ? "" : $" ({network.Currency})";
        var binding = network
            .Limits.Where(limit => limit.Binding > 0)
            .OrderByDescending(limit => limit.Value)
            .ThenByDescending(limit => limit.Binding)
            .ToList();
        yield return new Heading("Which limits bind");
        yield return new Paragraph(
            $"These marginal values are from {Figures.Count(network.Steps, "step")} of the first replication of {network.Alternative}. Each is what one more {unit} would have saved "
                + "within a step, with stored water counted at its \"value\". They show where to look; only comparing alternatives gives a change's full effect."
        );
        yield return binding.Count == 0
            ? new Paragraph("Raising no capacity, limit or licence would have helped in any of those steps.")
            : new Table(
                $"What raising each limit by one {unit} would save{money}."
                    + (
                        binding.Count > MaxLimits
                            ? $" These are the first {MaxLimits} of the {binding.Count:N0} that bind; result.json has them all."
                            : ""
                    ),
                ["limit", "steps when it binds", "saving a year"],
                [
                    .. binding
                        .Take(MaxLimits)
                        .Select(limit =>
                            (IReadOnlyList<string>)
                                [
                                    $"{limit.Key} of {limit.Name}",
                                    Figures.Percent(limit.Binding),
                                    Figures.Number(limit.Value),
                                ]
                        ),
                ]
            );

        if (network.Nodes.Count > MaxDrawn)
            yield break;
        yield return new Details(
            "The value of water at each node, and each link's flow",
            [
                new Table(
                    $"The mean saving from one more {unit} of water.",
                    ["node", $"value{money}"],
                    [
                        .. network
                            .Nodes.Where(node => node.WaterValue is not null)
                            .Select(node => (IReadOnlyList<string>)[node.Name, Figures.Number(node.WaterValue!.Value)]),
                    ]
                ),
                new Table(
                    "Mean flows.",
                    ["link", $"{network.Unit ?? "volume"} a year"],
                    [
                        .. network.Links.Select(link =>
                            (IReadOnlyList<string>)[link.Name, Figures.Number(link.Flow ?? 0)]
                        ),
                    ]
                ),
            ]
        );
    }
}
