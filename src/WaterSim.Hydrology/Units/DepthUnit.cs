using System.Text.RegularExpressions;

namespace WaterSim.Hydrology.Units;

/// <summary>The unit of a depth of water, such as mm or in/day.</summary>
/// <param name="Length">Such as "mm".</param>
/// <param name="PeriodName">As it is written; empty for the depth of a whole row.</param>
internal sealed partial record DepthUnit(string Length, string PeriodName = "")
{
    /// <summary>Null for the depth of a whole row.</summary>
    public RatePeriod? Per { get; } = RatePeriod.Parse(PeriodName);

    /// <summary>The unit with which a heading ends, or that a cell holds; null if there is none.</summary>
    public static DepthUnit? AtEndOf(string text)
    {
        var match = AtEnd().Match(text.Trim());
        if (!match.Success)
            return null;

        string length = match.Groups["length"].Value.ToLowerInvariant();
        string period = match.Groups["period"].Value.ToLowerInvariant();
        return new DepthUnit(length.StartsWith("in") ? "in" : length, period);
    }

    public override string ToString() => Per is null ? Length : $"{Length}/{PeriodName}";

    // Such as "(mm)", "_mm_day", "[mm d-1]" or "inches per month". A bare "in" counts only in brackets or alone.
    [GeneratedRegex(
        @"(?<![\p{L}\d/])(?<length>mm|cm|inch(es)?|(?<=^|[(\[_])in)"
            + @"((/| per |_per_|[ _.])(?<period>s|h|hr|hour|d|day|week|mo|month|a|y|yr|year)(\^?-1)?)?[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AtEnd();
}
