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
    public static NetworkDetails Of(Basin basin, string? alternative, MarginalValues? values)
    {
        var nodes = basin.Nodes.Select(node => NodeDetails.Of(node, values?.Water.GetValueOrDefault(node.Name)));
        var links = basin.Links.Select(link => LinkDetails.Of(link, values?.Flows[link.Name]));
        var limits = values?.Limits.Select(LimitDetails.Of) ?? [];
        return new(basin.Unit, basin.Currency, alternative, values?.Steps ?? 0, [.. nodes], [.. links], [.. limits]);
    }
}

/// <param name="WaterValue">The mean saving from one more unit of water here; null where it could go nowhere.</param>
/// <param name="ReturnsTo">Where a demand's return flow goes.</param>
internal sealed record NodeDetails(string Name, string Type, double? WaterValue, string? ReturnsTo)
{
    public static NodeDetails Of(BasinNode node, double? waterValue) =>
        new(node.Name, node.Type, waterValue, ReturnsTo: (node as Demand)?.Return?.To.Name);
}

/// <param name="Flow">A year.</param>
internal sealed record LinkDetails(string Name, string From, string To, string Type, double? Flow)
{
    public const string PlainType = "link";
    public const string HydropowerType = "hydropower";
    public const string PumpType = "pump";

    /// <summary>Only in a diagram, which draws a return flow as a link.</summary>
    public const string ReturnType = "return";

    public static LinkDetails Of(Link link, double? flow) =>
        new(link.Name, link.From.Name, link.To.Name, TypeOf(link), flow);

    private static string TypeOf(Link link)
    {
        if (link.Hydropower is not null)
            return HydropowerType;
        return link.Pump is not null ? PumpType : PlainType;
    }
}

/// <param name="Binding">The share of the steps in which raising it would have helped.</param>
/// <param name="Value">The saving a year from raising it by one unit of volume in every step.</param>
internal sealed record LimitDetails(string Name, string Key, double Binding, double Value)
{
    public static LimitDetails Of(LimitValue value) =>
        new(value.Limit.Place.Name, value.Limit.Key, value.BindingShare, value.YearlySaving);
}
