using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>When one value of a series was observed, and where it is written.</summary>
/// <param name="Day">A <see cref="Gregorian.DayNumber"/>.</param>
/// <param name="Seconds">Since midnight.</param>
internal readonly record struct ObservationTime(long Day, int Seconds, int Line);

/// <summary>Series that share their rows, in the order of the file and not yet on a calendar.</summary>
/// <param name="Columns">Each has one value for each of the times.</param>
/// <param name="Resolution">The finest part that the dates have.</param>
internal sealed record Readings(ObservationTime[] Times, IReadOnlyList<RecordColumn> Columns, TimeStep Resolution);
