using WaterSim.Core.Expressions;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>
/// Present values at the end of the warm-up. A year's amounts fall at its end, and capital at the start of the first
/// year in service.
/// </summary>
internal sealed class Discounting(Economics economics, Clock clock)
{
    private readonly Term yearlyFactor = 1 / (1 + economics.DiscountRate);

    public bool IsPathwise => economics.YearByYear;

    /// <param name="mean">The amount's mean a year over the period.</param>
    /// <param name="ofStep">The amount in one step.</param>
    public Term PresentValue(Term mean, Term ofStep)
    {
        // Every year of a stationary system has the same expectation, and the mean of all estimates it with far less
        // noise than the first few.
        if (!economics.YearByYear)
            return mean * AnnuityFactor();

        var factor = new State { Initial = yearlyFactor };
        factor.AfterYear = Term.IfLess(clock.WarmupYears, clock.Year, factor * yearlyFactor, factor);
        var withinHorizon = Term.IfLess(clock.WarmupYears + economics.Horizon, clock.Year, 0, factor);
        return State.Total(withinHorizon * ofStep);
    }

    public Term PresentCapitalCost(CapitalProject project)
    {
        if (project.FromYear is null)
            return project.CapitalCost;

        var firstYearInService = RoundUp(project.FromYear);
        var yearsToWait = Term.Max(firstYearInService - (clock.WarmupYears + 1), 0);
        return Term.IfLess(yearsToWait, economics.Horizon, project.CapitalCost * FactorAfter(yearsToWait), 0);
    }

    private static Term RoundUp(Term value) => -Term.Call(Operation.Floor, -value);

    private Term FactorAfter(Term years) => Term.Call(Operation.Power, yearlyFactor, years);

    /// <summary>The present value of 1 a year up to the horizon.</summary>
    private Term AnnuityFactor()
    {
        var rate = economics.DiscountRate;
        return Term.IfEqual(rate, 0, economics.Horizon, (1 - FactorAfter(economics.Horizon)) / rate);
    }
}
