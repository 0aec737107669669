using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Accounts;

/// <summary>
/// Measures of how failures fall over time. Resilience and vulnerability follow Hashimoto, Stedinger and Loucks,
/// "Reliability, resiliency, and vulnerability criteria for water resource system performance evaluation".
/// A period that holds no whole year is judged by its year so far.
/// </summary>
internal static class RiskMeasures
{
    private const int MaxTailYears = 2_000;

    /// <summary>The lowest value in any step.</summary>
    public static Term Lowest(Term level)
    {
        var lowest = new State { Initial = double.MaxValue, AfterObserving = double.MaxValue };
        lowest.AfterStep = Term.Min(lowest, level);
        return lowest;
    }

    /// <summary>The share of years in which a flag was ever 1.</summary>
    public static Term ShareOfYearsWith(Term flag)
    {
        var isSeenThisYear = Term.Min(YearToDate(flag), 1);
        return Term.Ratio(SumOverYears(isSeenThisYear), WholeYears(), ifNone: isSeenThisYear);
    }

    /// <summary>The share of the volume wanted that was supplied.</summary>
    public static Term VolumetricReliability(Term wanted, Term deficit) =>
        1 - Term.Ratio(State.Total(deficit), State.Total(wanted), ifNone: 0);

    /// <summary>
    /// Spells of failure over steps of failure: the chance that a step ends a spell. 1 if there is none.
    /// </summary>
    public static Term Resilience(Term failed) => Term.Ratio(CountSpells(failed), State.Total(failed), ifNone: 1);

    /// <summary>The largest deficit of a spell of failure, averaged over the spells.</summary>
    public static Term Vulnerability(Term failed, Term deficit)
    {
        var peakOfSpell = new State { AfterObserving = 0 };
        peakOfSpell.AfterStep = failed * Term.Max(peakOfSpell, deficit);

        // The rises in a spell's peak add up to its final peak.
        var sumOfPeaks = State.Total(failed * Term.Max(deficit - peakOfSpell, 0));
        return Term.Ratio(sumOfPeaks, CountSpells(failed), ifNone: 0);
    }

    /// <summary>The largest yearly total.</summary>
    public static Term WorstYear(Term amount)
    {
        var thisYear = YearToDate(amount);
        return Term.IfLess(0, WholeYears(), LargestYears(thisYear, count: 1)[0], thisYear);
    }

    /// <summary>
    /// The conditional value at risk: the mean of the largest <paramref name="share"/> of the yearly totals, the last
    /// of them counted in part.
    /// </summary>
    public static Term Cvar(Term amount, double share, long years)
    {
        double kept = Math.Max(1, Math.Ceiling(share * years));
        if (kept > MaxTailYears)
        {
            throw new InputException(
                null,
                $"A CVaR here would keep the worst {kept:N0} years, past the limit of {MaxTailYears:N0}.",
                "Use fewer \"years\" and more replications, or a higher \"cvar_level\"."
            );
        }

        var thisYear = YearToDate(amount);
        var yearsCounted = Term.Min(share * WholeYears(), kept);
        var total = Term.Zero;
        foreach (var (rank, year) in LargestYears(thisYear, (int)kept).Index())
        {
            var weight = Term.Clamp(yearsCounted - rank, 0, 1);
            total += weight * year;
        }

        return Term.Ratio(total, yearsCounted, ifNone: thisYear);
    }

    private static Term CountSpells(Term failed)
    {
        var failedLastStep = new State { AfterStep = failed, AfterObserving = 0 };
        var beginsSpell = Term.IfLess(failedLastStep, failed, 1, 0);
        return State.Total(beginsSpell);
    }

    private static State YearToDate(Term amount)
    {
        var total = new State { AfterYear = 0 };
        total.AfterStep = total + amount;
        return total;
    }

    private static State SumOverYears(Term atEndOfYear)
    {
        var total = new State { AfterObserving = 0 };
        total.AfterYear = total + atEndOfYear;
        return total;
    }

    private static State WholeYears() => SumOverYears(1);

    // Each year sinks through the list, which stays sorted, largest first.
    private static State[] LargestYears(Term thisYear, int count)
    {
        var largest = new State[count];
        var sinking = thisYear;
        for (int i = 0; i < count; i++)
        {
            largest[i] = new State { Initial = double.MinValue, AfterObserving = double.MinValue };
            largest[i].AfterYear = Term.Max(largest[i], sinking);
            sinking = Term.Min(largest[i], sinking);
        }

        return largest;
    }
}
