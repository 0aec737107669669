using WaterSim.Network.Accounts;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Report;

/// <summary>
/// A result's <c>model.details</c>: the network, with its flows and marginal values in one replication.
/// </summary>
/// <param name="Alternative">Whose first replication the figures are from.</param>
/// <param name="Steps">How many of its observed steps they cover.</param>
internal sealed record NetworkDetails(
    string? Unit,
    string? Currency,
    string? Alternative,
    long Steps,
    IReadOnlyList<NodeDetails> Nodes,
    IReadOnlyList<LinkDetails> Links,
    IReadOnlyList<LimitDetails> Limits
)
{
    public static NetworkDetails Of(BasinStep step, string? alternative, MarginalValues? values) =>
        new(
            step.Basin.Unit,
            step.Basin.Currency,
            alternative,
            values?.Steps ?? 0,
            [
                .. step.Basin.Nodes.Select(node => new NodeDetails(
                    node.Name,
                    node.Type,
                    values?.Water.GetValueOrDefault(node.Name),
                    (node as Demand)?.Return?.To.Name
                )),
            ],
            [
                .. step.Basin.Links.Select(link => new LinkDetails(
                    link.Name,
                    link.From.Name,
                    link.To.Name,
                    link.Hydropower is not null ? "hydropower"
                        : link.Pump is not null ? "pump"
                        : "link",
                    values?.Flows[link.Name]
                )),
            ],
            [
                .. values?.Limits.Select(limit => new LimitDetails(
                    limit.Limit.Place.Name,
                    limit.Limit.Key,
                    limit.Binding,
                    limit.Value
                )) ?? [],
            ]
        );
}

/// <param name="WaterValue">The mean saving from one more unit of water here; null where it could go nowhere.</param>
internal sealed record NodeDetails(string Name, string Type, double? WaterValue, string? ReturnsTo);

/// <param name="Flow">A year.</param>
internal sealed record LinkDetails(string Name, string From, string To, string Type, double? Flow);

/// <param name="Binding">The share of the steps in which raising it would have helped.</param>
/// <param name="Value">The saving a year from raising it by one unit of volume in every step.</param>
internal sealed record LimitDetails(string Name, string Key, double Binding, double Value);
