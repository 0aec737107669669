using System.Diagnostics;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Quantities;

/// <summary>
/// What a column measures, and all that follows from it: how it is made into longer steps, converted, changed by the
/// climate and generated. Where a method takes a unit, it is the column's unit of flow, if it has one.
/// </summary>
internal sealed record ColumnQuantity(QuantityKind Kind)
{
    // How far below its least value a level that can be negative may be generated, in standard deviations.
    private const double SdsOfRoomBelow = 5;

    public static ColumnQuantity RiverFlow { get; } = new(QuantityKind.Flow) { FollowsClimate = true };

    public static ColumnQuantity Level { get; } = new(QuantityKind.Level);

    /// <summary>In the order of <see cref="QuantityKind"/>.</summary>
    public static IReadOnlyList<string> KindNames { get; } = ["flow", "depth", "level"];

    /// <summary>Set for a depth whose unit is known.</summary>
    public DepthUnit? DepthUnit { get; init; }

    /// <summary>True of a river's flow or runoff, and not of a demand, the weather or a price.</summary>
    public bool FollowsClimate { get; init; }

    public string KindName => KindNames[(int)Kind];

    /// <summary>Only a flow is put into another unit of volume.</summary>
    public bool IsFlow => Kind == QuantityKind.Flow;

    /// <summary>Whether a step of several days takes the total of the days' amounts, and not their mean.</summary>
    public bool IsAmount => Kind != QuantityKind.Level;

    /// <summary>Whether a value below 0 is nothing to remark on.</summary>
    public bool MayBeNegative => Kind == QuantityKind.Level;

    /// <summary>The same column as the kind that a user says it is.</summary>
    public ColumnQuantity As(QuantityKind kind)
    {
        if (kind == Kind)
            return this;
        return kind == QuantityKind.Flow ? RiverFlow : new ColumnQuantity(kind);
    }

    /// <summary>What the values are a rate per; null unless they are known to be rates.</summary>
    public RatePeriod? PeriodOf(FlowUnit? unit) =>
        Kind switch
        {
            QuantityKind.Flow => unit?.Per,
            QuantityKind.Depth => DepthUnit?.Per,
            QuantityKind.Level => null,
            _ => throw new UnreachableException(),
        };

    /// <summary>Whether each value is the amount of its whole row, so that rows combine by adding.</summary>
    /// <param name="step">Of a row; null if that is not yet known.</param>
    public bool AddsUp(FlowUnit? unit, TimeStep? step = null)
    {
        // A flow with no unit could be either, and is averaged as rates are.
        if (!IsAmount || (IsFlow && unit is null))
            return false;
        return PeriodOf(unit) is not { } period || (step is not null && period.Step == step);
    }

    /// <summary>The quantity once its rows have been added up.</summary>
    public ColumnQuantity AsTotals() => DepthUnit is null ? this : this with { DepthUnit = new(DepthUnit.Length) };

    /// <summary>The quantity for a column with no unit whose rows are to be averaged.</summary>
    public ColumnQuantity AsMeans() => IsAmount ? RiverFlow : this;

    /// <summary>
    /// The value that a generator takes as dry, and goes no lower than: 0, except for a level that has been negative.
    /// </summary>
    public double FloorOf(double[] values)
    {
        double least = SeriesStatistics.Valid(values).DefaultIfEmpty().Min();
        if (!MayBeNegative || least >= 0)
            return 0;

        double sd = SeriesStatistics.Sd(values);
        return sd > 0 ? least - (SdsOfRoomBelow * sd) : 2 * least;
    }
}
