using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Optimisation;

namespace WaterSim.Experiments.Frontiers;

/// <summary>The two ends of a frontier, and the levels of risk between them that are worth a search.</summary>
internal sealed record FrontierEnds(FrontierRule Cheapest, FrontierRule Safest)
{
    // Risks that span more than this ratio are spread by ratios, not by differences.
    private const double MaxRatioForEvenSpacing = 10;

    // No frontier goes below this share of its highest risk unasked.
    private const double MinShareOfHighestRisk = 0.01;

    // What the safest rule costs more than the cheapest.
    private double Premium => Safest.Cost - Cheapest.Cost;

    /// <summary>
    /// From the lowest risk up. None if the cheapest rule is as safe as any, or no risk in the range can be had.
    /// </summary>
    public RiskTarget[] Targets(int points, Interval? range)
    {
        var levels = RisksToCover(range);
        if (levels.Low >= levels.High || Premium <= 0)
            return [];

        // Without a range, the cheapest rule is itself the last point.
        int count = range is null ? points - 1 : points;
        var shares = Enumerable.Range(0, count).Select(i => (double)i / (points - 1));
        bool byRatios = levels.Low > 0 && levels.High > MaxRatioForEvenSpacing * levels.Low;
        return [.. shares.Select(share => byRatios ? ByRatio(levels, share) : ByDifference(levels, share))];
    }

    private Interval RisksToCover(Interval? range)
    {
        double high = Math.Min(Cheapest.Risk, range?.High ?? Cheapest.Risk);
        double lowestAsked = range?.Low ?? Safest.Risk;

        // Ratios cannot reach down to zero, so a risk that is never negative stops short of it, unless the range does.
        bool keepsLowest = range?.Low > 0 || Safest.Risk < 0;
        double lowest = keepsLowest ? lowestAsked : MinShareOfHighestRisk * high;
        return new Interval(Math.Max(Safest.Risk, lowest), high);
    }

    // The first price is the slope of a frontier on which cost falls with the logarithm of risk.
    private RiskTarget ByRatio(Interval levels, double share)
    {
        double level = levels.Low * PortableMath.Pow(levels.High / levels.Low, share);
        double firstPrice = Premium / PortableMath.Log(Cheapest.Risk / levels.Low) / level;
        return new RiskTarget(level, Width: level, firstPrice);
    }

    // The first price is the slope of a straight frontier.
    private RiskTarget ByDifference(Interval levels, double share)
    {
        double span = levels.High - levels.Low;
        double firstPrice = Premium / (Cheapest.Risk - Safest.Risk);
        return new RiskTarget(levels.Low + (share * span), Width: span / 4, firstPrice);
    }
}
