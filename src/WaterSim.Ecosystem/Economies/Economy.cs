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

    /// <summary>The Cholesky factor of the correlation of their innovations; null if they are independent.</summary>
    public double[][]? CorrelationCholesky { get; init; }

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
