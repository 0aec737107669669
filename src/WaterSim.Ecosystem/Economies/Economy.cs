using WaterSim.Core.Input;
using WaterSim.Ecosystem.Markets;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Ecosystem.Economies;

/// <summary>A water economy as a study describes it. Volumes, outputs and money are for one step.</summary>
internal sealed record Economy
{
    public required StepCalendar Calendar { get; init; }

    public required int Years { get; init; }

    public required ConditionSlots Slots { get; init; }

    public required Amount DiscountRate { get; init; }

    /// <summary>Null if nothing counts after the last year.</summary>
    public Perpetuity? Perpetuity { get; init; }

    public IFlowSource? Flows { get; init; }

    /// <summary>The markets' demand levels, in their order, and then the study's own.</summary>
    public required Factor[] Factors { get; init; }

    /// <summary>The Cholesky factor of their shocks' correlation; null if they are independent.</summary>
    public double[][]? Mixing { get; init; }

    public required Amount[] Profiles { get; init; }

    public required WaterPolicy Policy { get; init; }

    public required Market[] Markets { get; init; }

    /// <summary>Market by market.</summary>
    public required Firm[] Firms { get; init; }

    /// <summary>Of water; null if the study names none.</summary>
    public string? Unit { get; init; }

    public string? Currency { get; init; }

    public int StepsPerYear => Calendar.Step.Seasons();

    public int Steps => Years * StepsPerYear;
}

/// <summary>The last year's earnings recur for ever, growing by <paramref name="Growth"/> a year.</summary>
internal sealed record Perpetuity(Amount Growth, Location Where)
{
    /// <summary>What all later years are worth, as a multiple of the last.</summary>
    /// <exception cref="InputException">They are worth more than any number.</exception>
    public double Multiple(double discountRate, double growth) =>
        growth < discountRate
            ? (1 + growth) / (discountRate - growth)
            : throw new InputException(
                Where,
                $"Growth of {growth:G4} a year is not below the discount rate of {discountRate:G4}, so a perpetual value is infinite.",
                "Lower it, or remove \"perpetuity\"."
            );
}

/// <summary>
/// An uncertain level that starts at 1 and whose mean grows as exp(drift x years). Its logarithm is a Brownian motion,
/// or with reversion an Ornstein-Uhlenbeck process.
/// </summary>
internal sealed record Factor(string Name, Amount Drift, Amount Volatility, Amount Reversion);

/// <param name="Firms">Its producers, among <see cref="Economy.Firms"/>.</param>
/// <param name="Renewables">Supply that costs nothing and takes no water.</param>
internal abstract record Market(string Name, Range Firms, bool IsCournot, Amount Renewables)
{
    /// <param name="level">θ.</param>
    public abstract InverseDemand DemandAt(ReadOnlySpan<double> slots, double level);
}

internal sealed record LinearMarket(
    string Name,
    Range Firms,
    bool IsCournot,
    Amount Renewables,
    Amount Intercept,
    Amount Slope
) : Market(Name, Firms, IsCournot, Renewables)
{
    public override InverseDemand DemandAt(ReadOnlySpan<double> slots, double level) =>
        InverseDemand.Linear(level * Intercept.At(slots), level * Slope.At(slots), Renewables.At(slots));
}

/// <summary>A producer's technology and its rule for investing.</summary>
internal sealed record Firm(string Name, int Market, Amount Capacity, Amount UnitCost, Amount WaterPerUnit)
{
    /// <summary>For each unit of capacity.</summary>
    public Amount FixedCost { get; init; } = Amount.Zero;

    /// <summary>The share of capacity that wears out in a year.</summary>
    public Amount Depreciation { get; init; } = Amount.Zero;

    /// <summary>Water of its own, which does not pass through the authority.</summary>
    public Amount Inflow { get; init; } = Amount.Zero;

    public Pond? Storage { get; init; }

    public Investment? Investment { get; init; }
}

/// <param name="Initial">Null for full.</param>
/// <param name="Release">The share of the water in hand that may be used in a step, besides what would spill.</param>
internal sealed record Pond(Amount Capacity, Amount? Initial, Amount Release);
