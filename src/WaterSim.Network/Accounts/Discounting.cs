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
    private readonly Term factor = 1 / (1 + economics.DiscountRate);

    public bool IsPathwise => economics.YearByYear;

    /// <param name="mean">The amount's mean a year over the period.</param>
    /// <param name="ofStep">The amount in one step.</param>
    public Term PresentValue(Term mean, Term ofStep)
    {
        // Every year of a stationary system has the same expectation, and the mean of all estimates it with far less
        // noise than the first few.
        var rate = economics.DiscountRate;
        if (!economics.YearByYear)
            return mean
                * Term.IfEqual(
                    rate,
                    0,
                    economics.Horizon,
                    (1 - Term.Call(Operation.Power, factor, economics.Horizon)) / rate
                );

        var weight = new State { Initial = factor };
        weight.AfterYear = Term.IfLess(clock.WarmupYears, clock.Year, weight * factor, weight);
        return State.Total(Term.IfLess(clock.WarmupYears + economics.Horizon, clock.Year, 0, weight) * ofStep);
    }

    public Term Capital(CapitalProject works)
    {
        if (works.FromYear is null)
            return works.CapitalCost;
        var wait = Term.Max(-Term.Call(Operation.Floor, -works.FromYear) - (clock.WarmupYears + 1), 0);
        return Term.IfLess(wait, economics.Horizon, works.CapitalCost * Term.Call(Operation.Power, factor, wait), 0);
    }
}
