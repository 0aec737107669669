using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Units;

/// <summary>A volume, such as hm3, or a rate, such as m3/s or ML/day.</summary>
/// <param name="Name">The usual spelling.</param>
/// <param name="CubicMetres">The size of the volume, or of the rate's volume.</param>
/// <param name="Days">The rate's period; null for a volume.</param>
/// <param name="Period">Set where that period is a month or a year, and so has no fixed length.</param>
internal sealed record FlowUnit(string Name, double CubicMetres, double? Days = null, TimeStep? Period = null)
{
    public const string Advice =
        "Write a volume (m3, ML, hm3, GL, km3, acre-ft, TAF, MAF, 10^8 m3) or a rate (m3/s, L/s, cfs, ML/day, MGD).";

    public bool IsRate => Days is not null;

    /// <summary>Null for a volume.</summary>
    public RatePeriod? Per => Days is { } days ? new RatePeriod(days, Period) : null;

    /// <summary>What one of this unit amounts to in an average day, or in a row if it is a volume.</summary>
    public double CubicMetresADay => CubicMetres / (Days ?? 1);

    /// <summary>What a rate per month or year amounts to in that month or year. Any other unit is itself.</summary>
    public FlowUnit Volume => Period is null ? this : new(Name[..Name.IndexOf('/')], CubicMetres);

    /// <summary>Reads a unit in any common spelling; null if it is none.</summary>
    public static FlowUnit? Parse(string text) => UnitSpellings.Parse(text);

    /// <summary>
    /// The cubic metres that one of this unit amounts to in a step. Months and years are the calendar's.
    /// </summary>
    public double CubicMetresIn(TimeStep step, StepDate date) =>
        Per switch
        {
            null => CubicMetres,
            { Step: null } fixedPeriod => CubicMetres * date.Days / fixedPeriod.Days,
            { } ofCalendar => CubicMetres * ofCalendar.CountIn(step, date),
        };

    public double FactorTo(FlowUnit target, TimeStep step, StepDate date) =>
        CubicMetresIn(step, date) / target.CubicMetresIn(step, date);

    public override string ToString() => Name;
}
