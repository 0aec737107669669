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
        var water = model["water"]?.Section(EcosystemSchemas.Water);
        var available = amounts.ReadOrZero(water?["available"], Bounds.Any);
        if (model["authority"]?.Section(EcosystemSchemas.Authority) is not { } keys)
            return new WaterPolicy(available, DistributionRule.Capacity);

        var distribution = ReadDistribution(keys);
        CheckKeyOfRule(keys, "shares", distribution);
        CheckKeyOfRule(keys, "priority", distribution);
        return new WaterPolicy(available, distribution)
        {
            Reserved = [.. keys["reserved"]?.Entries().Select(ReadReservedUse) ?? []],
            Storage = keys["storage"] is { } storage ? ReadReservoir(storage) : null,
            Shares = keys["shares"] is { } shares ? ReadShares(shares) : [],
            Priority = keys["priority"] is { } order ? ReadPriority(order) : [],
            Charge = amounts.ReadOrZero(keys["charge"]),
            SharesWhere = keys["shares"]?.Where,
        };
    }

    private static DistributionRule ReadDistribution(Section keys)
    {
        if (keys["distribution"]?.Choice<DistributionRule>(EcosystemSchemas.Distributions) is { } stated)
            return stated;
        if (keys["shares"] is not null)
            return DistributionRule.Shares;
        if (keys["priority"] is not null)
            return DistributionRule.Priority;
        return DistributionRule.Capacity;
    }

    /// <summary>A key that is named for a rule belongs with that rule, and only with it.</summary>
    private static void CheckKeyOfRule(Section keys, string key, DistributionRule distribution)
    {
        string chosen = EcosystemSchemas.NameOf(distribution);
        var stated = keys["distribution"];
        var field = keys[key];
        if (key == chosen)
        {
            if (field is null)
                stated?.Error($"Distribution by {key} needs \"{key}\".", "Add it beside \"distribution\".");
        }
        else if (stated is null)
        {
            field?.Error("There are both \"shares\" and \"priority\".", "Keep one, or choose with \"distribution\".");
        }
        else
        {
            field?.Warning($"\"{key}\" is not used, because water is distributed by {chosen}.");
        }
    }

    private ReservedUse ReadReservedUse(Field entry)
    {
        if (entry.Node is not Mapping)
            return new ReservedUse(entry.Name, amounts.ReadOrZero(entry), DeficitCost: Amount.Zero);

        var keys = entry.Section(EcosystemSchemas.ReservedUse, $"reserved use \"{entry.Name}\"");
        return new ReservedUse(
            entry.Name,
            amounts.ReadOrZero(keys["demand"]),
            amounts.ReadOrZero(keys["deficit_cost"])
        );
    }

    private AuthorityReservoir ReadReservoir(Field field)
    {
        var keys = field.Section(EcosystemSchemas.AuthorityReservoir);
        return new AuthorityReservoir(
            amounts.ReadOrZero(keys["capacity"]),
            amounts.ReadInitial(keys),
            amounts.ReadOrZero(keys["evaporation"], Bounds.Share),
            amounts.ReadOrZero(keys["release"]),
            amounts.ReadOrZero(keys["hedge"], Bounds.Share)
        );
    }

    private Amount[] ReadShares(Field field)
    {
        int errorsBefore = field.Diagnostics.ErrorCount;
        Amount[] shares = [.. firms.Select(_ => Amount.Zero)];
        foreach (var entry in field.Entries())
        {
            if (FindFirm(entry.Name, entry.KeyWhere) is { } firm)
                shares[firm] = amounts.ReadOrZero(entry, Bounds.Share);
        }

        if (field.Diagnostics.ErrorCount > errorsBefore)
            return shares;

        amounts.CheckEach(field.Entries(), values => WaterPolicy.RequireAtMostWhole(values.Sum(), field.Where));
        foreach (var firm in firms)
        {
            bool dependsOnAuthority = !firm.WaterPerUnit.IsZero && firm.Inflow.IsZero;
            if (dependsOnAuthority && field.Peek(firm.Name) is null)
            {
                field.Warning(
                    $"\"{firm.Name}\" uses water, but has no share of it.",
                    "Give it one, or 0 if that is meant."
                );
            }
        }

        return shares;
    }

    // Those not listed come last, market by market.
    private int[] ReadPriority(Field field)
    {
        List<int> order = [];
        foreach (var entry in field.List())
        {
            if (entry.Text() is not { } name || FindFirm(name, entry.Where) is not { } firm)
                continue;
            if (order.Contains(firm))
                entry.Error($"\"{name}\" is listed twice.", "Remove one of them.");
            order.Add(firm);
        }

        return [.. order.Union(Enumerable.Range(0, firms.Length))];
    }

    private int? FindFirm(string name, Location where)
    {
        int index = Array.FindIndex(firms, firm => firm.Name == name);
        if (index >= 0)
            return index;

        string advice = Spelling.Advise(name, firms.Select(firm => firm.Name), "producers");
        amounts.Context.Diagnostics.Error(where, $"There is no producer \"{name}\".", advice);
        return null;
    }
}
