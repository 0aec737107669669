using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads <c>water</c> and <c>authority</c>.</summary>
internal sealed class PolicyReader(AmountReader amounts, Firm[] firms)
{
    public WaterPolicy Read(Section model)
    {
        var available = Read(model["water"]?.Section(EcosystemSchemas.Water)["available"], Bounds.Any);
        if (model["authority"]?.Section(EcosystemSchemas.Authority) is not { } keys)
            return new WaterPolicy(available, DistributionRule.Capacity);

        var distribution = keys["distribution"]?.Choice<DistributionRule>(EcosystemSchemas.Distributions)
            ?? (
                keys["shares"] is not null ? DistributionRule.Shares
                : keys["priority"] is not null ? DistributionRule.Priority
                : DistributionRule.Capacity
            );
        string chosen = EcosystemSchemas.Distributions[(int)distribution];
        foreach (string key in (string[])["shares", "priority"])
        {
            if (key == chosen && keys[key] is null)
                keys["distribution"]!.Error(
                    $"Distribution by {key} needs \"{key}\".",
                    "Add it beside \"distribution\"."
                );
            else if (key != chosen && keys["distribution"] is null)
                keys[key]
                    ?.Error(
                        "There are both \"shares\" and \"priority\".",
                        "Keep one, or choose with \"distribution\"."
                    );
            else if (key != chosen)
                keys[key]?.Warning($"\"{key}\" is not used, because water is distributed by {chosen}.");
        }

        return new WaterPolicy(available, distribution)
        {
            Reserved = [.. keys["reserved"]?.Entries().Select(Use) ?? []],
            Storage = keys["storage"]?.Section(EcosystemSchemas.Reservoir) is { } dam
                ? new AuthorityReservoir(
                    Read(dam["capacity"]),
                    amounts.Initial(dam),
                    Read(dam["evaporation"], Bounds.Share),
                    Read(dam["release"]),
                    Read(dam["hedge"], Bounds.Share)
                )
                : null,
            Shares = keys["shares"] is { } shares ? Shares(shares) : [],
            Priority = keys["priority"] is { } order ? Priority(order) : [],
            Charge = Read(keys["charge"]),
            Where = keys["shares"]?.Where,
        };
    }

    private Amount Read(Field? field, Bounds? bounds = null) =>
        amounts.Read(field, bounds ?? Bounds.NotNegative) ?? Amount.Zero;

    private ReservedUse Use(Field entry) =>
        entry.Node is Mapping && entry.Section(EcosystemSchemas.Use, $"reserved use \"{entry.Name}\"") is var keys
            ? new ReservedUse(entry.Name, Read(keys["demand"]), Read(keys["deficit_cost"]))
            : new ReservedUse(entry.Name, Read(entry), Amount.Zero);

    private Amount[] Shares(Field field)
    {
        int errors = field.Diagnostics.ErrorCount;
        Amount[] shares = [.. firms.Select(_ => Amount.Zero)];
        foreach (var entry in field.Entries())
        {
            if (IndexOf(entry.Name, entry.KeyWhere) is { } firm)
                shares[firm] = Read(entry, Bounds.Share);
        }

        if (field.Diagnostics.ErrorCount > errors)
            return shares;
        amounts.CheckEach(field.Entries(), values => WaterPolicy.RequireWhole(values.Sum(), field.Where));
        foreach (
            var firm in firms.Where(firm =>
                field.Peek(firm.Name) is null && !firm.WaterPerUnit.IsZero && firm.Inflow.IsZero
            )
        )
            field.Warning(
                $"\"{firm.Name}\" uses water, but has no share of it.",
                "Give it one, or 0 if that is meant."
            );
        return shares;
    }

    // Those not listed come last, market by market.
    private int[] Priority(Field field)
    {
        List<int> order = [];
        foreach (var entry in field.List())
        {
            if (entry.Text() is not { } name || IndexOf(name, entry.Where) is not { } firm)
                continue;
            if (order.Contains(firm))
                entry.Error($"\"{name}\" is listed twice.", "Remove one of them.");
            order.Add(firm);
        }

        return [.. order.Union(Enumerable.Range(0, firms.Length))];
    }

    private int? IndexOf(string name, Location where)
    {
        if (Array.FindIndex(firms, firm => firm.Name == name) is >= 0 and var index)
            return index;
        amounts.Context.Diagnostics.Error(
            where,
            $"There is no producer \"{name}\".",
            Spelling.Advise(name, firms.Select(firm => firm.Name), "producers")
        );
        return null;
    }
}
