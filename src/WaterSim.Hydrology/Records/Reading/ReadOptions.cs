using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>The order of day, month and year in a date of three numbers.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>
/// What a user may say to settle what a file leaves open. Whatever is null is worked out from the file.
/// </summary>
internal sealed record ReadOptions
{
    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public RecordCalendar? Calendar { get; init; }

    /// <summary>The earliest year in full, where years have two digits.</summary>
    public int? FirstYear { get; init; }

    /// <summary>The calendar month in which the file's own years begin, from 1.</summary>
    public int? FirstMonth { get; init; }

    /// <summary>The dates of rows that have none.</summary>
    public StepCalendar? Undated { get; init; }

    /// <summary>
    /// Whether a water year is named after the calendar year in which it starts, and not that in which it ends.
    /// </summary>
    public bool YearLabelsStart { get; init; }

    /// <summary>More words or numbers that stand for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>
    /// Whether numbers such as -999 and 9999 are values, unless they are listed in <see cref="Missing"/>.
    /// </summary>
    public bool KeepsCodes { get; init; }

    /// <summary>The flows' unit, whatever the file says.</summary>
    public FlowUnit? Unit { get; init; }

    /// <summary>What some columns measure, by name, whatever their headings suggest.</summary>
    public IReadOnlyDictionary<string, QuantityKind> Kinds { get; init; } = new Dictionary<string, QuantityKind>();

    /// <summary>An option as a study and a command spell it, for a message.</summary>
    public static string Named(string key) => $"\"{key}\" (--{key.Replace('_', '-')})";
}
