using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads what a demand's deficits cost and its deliveries earn, as tiers that are shares of it.</summary>
internal sealed class DemandTierReader(TermReader numbers)
{
    private const int MaxTiers = 20;

    /// <summary>Two tiers of deficit: the programmed share, and the rest.</summary>
    public VolumeBand[] ReadDeficitCosts(string demand, DemandKeys keys, Term programmedShare)
    {
        var deficitField = keys["deficit_cost"];
        var programmedField = keys["programmed_cost"];
        var deficitCost = numbers.Read(deficitField, Quantity.Any);
        var programmedCost = numbers.Read(programmedField, Quantity.Any) ?? 0;

        bool isDeficitCostWrong = deficitField is not null && deficitCost is null;
        if (!isDeficitCostWrong)
        {
            numbers.RequireOrder(
                programmedCost,
                deficitCost ?? 0,
                where: programmedField ?? deficitField ?? keys["demand"] ?? keys.Field,
                Explain,
                "A deficit that was planned for cannot cost more than one that was not. Raise deficit_cost."
            );
        }

        return VolumeBand.Split(programmedShare, below: programmedCost, above: deficitCost ?? 0);

        string Explain(RequirementViolation violation)
        {
            var (programmed, _, deficit, when) = violation;
            if (programmedField is null)
                return $"At \"{demand}\", deficit_cost is {deficit:G6}{when}, but must be at least 0.";
            return $"At \"{demand}\", programmed_cost ({programmed:G6}) is above deficit_cost ({deficit:G6}){when}.";
        }
    }

    public VolumeBand[] ReadDeficitCurve(Field curve) =>
        ReadCurve(curve, NetworkSchemas.DeficitTier, "cost", RequireCostToRise);

    public VolumeBand[] ReadBenefits(DemandKeys keys)
    {
        if (keys.Curve("benefit_curve", "benefit") is { } curve)
            return ReadCurve(curve, NetworkSchemas.BenefitTier, "benefit", RequireBenefitToFall);
        return VolumeBand.Flat(numbers.Read(keys["benefit"], Quantity.Any) ?? 0);
    }

    /// <param name="requireConvex">
    /// Gets the money of the tier before, that of a tier, and where that is written.
    /// </param>
    private VolumeBand[] ReadCurve(
        Field curve,
        ObjectSchema schema,
        string moneyKey,
        Action<Term, Term, Field> requireConvex
    )
    {
        var entries = curve.List();
        if (entries.Count is 0 or > MaxTiers && curve.Node is Sequence)
            curve.Error($"\"{curve.Name}\" has {Figures.Count(entries.Count, "tier")}.", $"Give from 1 to {MaxTiers}.");
        if (entries.Count == 0)
            return VolumeBand.Flat(0);

        List<VolumeBand> tiers = [];
        foreach (var entry in entries.Take(MaxTiers))
        {
            var keys = entry.Section(schema, "a tier");
            var end = numbers.Read(keys["up_to"], Quantity.Share) ?? 1;
            var money = numbers.Read(keys[moneyKey], Quantity.Any) ?? 0;
            var before = tiers.LastOrDefault();
            if (before is not null)
            {
                RequireEndToRise(before.To, end, entry);
                requireConvex(before.Cost, money, entry);
            }

            tiers.Add(new VolumeBand(before?.To ?? 0, end, money));
        }

        if (!tiers[^1].To.IsOne)
            entries[tiers.Count - 1].Error("The last tier must reach the whole demand.", "Give it \"up_to: 1\".");
        tiers[^1] = tiers[^1] with { To = Term.Unlimited };
        return [.. tiers];
    }

    private void RequireEndToRise(Term before, Term end, Field tier) =>
        numbers.RequireOrder(
            before,
            end,
            tier,
            violation => $"\"up_to\" does not rise: {violation.High:G6} follows {violation.Value:G6}{violation.When}.",
            "List the tiers in order."
        );

    private void RequireCostToRise(Term before, Term cost, Field tier) =>
        numbers.RequireOrder(
            before,
            cost,
            tier,
            violation => $"The cost falls from {violation.Value:G6} to {violation.High:G6}{violation.When}.",
            "A deeper deficit must cost as much a unit, or more."
        );

    private void RequireBenefitToFall(Term before, Term benefit, Field tier) =>
        numbers.RequireOrder(
            benefit,
            before,
            tier,
            violation => $"The benefit rises from {violation.High:G6} to {violation.Value:G6}{violation.When}.",
            "Later units must earn the same, or less."
        );
}
