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

    public static Term Lowest(Term level)
    {
        var lowest = new State { Initial = double.MaxValue, AfterObserving = double.MaxValue };
        lowest.AfterStep = Term.Min(lowest, level);
        return lowest;
    }

    /// <summary>The share of years in which a flag was ever 1.</summary>
    public static Term ShareOfYearsWith(Term flag)
    {
        var seen = Term.Min(YearToDate(flag), 1);
        return Term.Ratio(OverYears(seen), OverYears(1), seen);
    }

    /// <summary>
    /// Spells of failure over steps of failure: the chance that a step ends a spell. 1 if there is none.
    /// </summary>
    public static Term Resilience(Term failed) => Term.Ratio(Spells(failed), State.Total(failed), 1);

    /// <summary>The largest deficit of a spell of failure, averaged over the spells.</summary>
    public static Term Vulnerability(Term failed, Term deficit)
    {
        var peak = new State { AfterObserving = 0 };
        peak.AfterStep = failed * Term.Max(peak, deficit);
        return Term.Ratio(State.Total(failed * Term.Max(deficit - peak, 0)), Spells(failed), 0);
    }

    /// <summary>The largest yearly total.</summary>
    public static Term WorstYear(Term amount)
    {
        var year = YearToDate(amount);
        return Term.IfLess(0, OverYears(1), Largest(year, 1)[0], year);
    }

    /// <summary>
    /// The mean of the largest <paramref name="share"/> of the yearly totals, the last of them counted in part.
    /// </summary>
    public static Term WorstYears(Term amount, double share, long years)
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

        var year = YearToDate(amount);
        var counted = Term.Min(share * OverYears(1), kept);
        var total = Term.Sum(
            Largest(year, (int)kept).Select((worst, rank) => Term.Clamp(counted - rank, 0, 1) * worst)
        );
        return Term.Ratio(total, counted, year);
    }

    private static Term Spells(Term failed) =>
        State.Total(Term.IfLess(new State { AfterStep = failed, AfterObserving = 0 }, failed, 1, 0));

    private static State YearToDate(Term amount)
    {
        var total = new State { AfterYear = 0 };
        total.AfterStep = total + amount;
        return total;
    }

    private static State OverYears(Term amount)
    {
        var total = new State { AfterObserving = 0 };
        total.AfterYear = total + amount;
        return total;
    }

    // Each year sinks through the list, which stays sorted, largest first.
    private static State[] Largest(Term year, int count)
    {
        var ranks = new State[count];
        for (int i = 0; i < count; i++)
        {
            ranks[i] = new State { Initial = double.MinValue, AfterObserving = double.MinValue };
            ranks[i].AfterYear = Term.Max(ranks[i], year);
            year = Term.Min(ranks[i], year);
        }

        return ranks;
    }
}
