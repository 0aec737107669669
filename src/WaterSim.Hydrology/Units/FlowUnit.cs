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

    private const double CubicFoot = 0.028316846592,
        AcreFoot = 43_560 * CubicFoot,
        Gallon = 0.003785411784,
        Second = 1.0 / 86_400;
    private const int LongestName = 60;

    public bool IsRate => Days is not null;

    /// <summary>What a rate per month or year amounts to in that month or year.</summary>
    public FlowUnit Volume => Period is null ? this : new(Name[..Name.IndexOf('/')], CubicMetres);

    /// <summary>Reads a unit in any common spelling; null if it is none.</summary>
    public static FlowUnit? Parse(string text)
    {
        if (text.Length > LongestName)
            return null;

        string plain = text.Trim()
            .ToLowerInvariant()
            .Replace('³', '3')
            .Replace("**", "^")
            .Replace('_', ' ')
            .Replace(" per ", "/")
            .Replace(" a ", "/")
            .Replace(" s-1", "/s")
            .Replace(".s-1", "/s")
            .Replace(" d-1", "/d");
        string[] parts =
        [
            .. plain.Split('/').Select(part => string.Concat(part.Where(c => c is not (' ' or '-' or '.')))),
        ];
        if (parts.Length == 1)
            return NamedRate(parts[0]) ?? VolumeOf(parts[0]);
        return parts.Length == 2 && VolumeOf(parts[0]) is { } volume ? Per(volume, parts[1]) : null;
    }

    /// <summary>The cubic metres that one of this unit amounts to in a step of the given kind and length.</summary>
    public double CubicMetresIn(TimeStep step, int days) =>
        Days is { } period && Period != step ? CubicMetres * days / period : CubicMetres;

    public double FactorTo(FlowUnit target, TimeStep step, int days) =>
        CubicMetresIn(step, days) / target.CubicMetresIn(step, days);

    public override string ToString() => Name;

    private static FlowUnit? NamedRate(string name) =>
        name switch
        {
            "cfs" or "ft3s" or "cusec" or "cusecs" => new("cfs", CubicFoot, Second),
            "kcfs" or "1000cfs" => new("kcfs", 1000 * CubicFoot, Second),
            "cms" or "cumec" or "cumecs" or "m3s" or "m3s1" or "m3sec" => new("m3/s", 1, Second),
            "lps" => new("L/s", 0.001, Second),
            "mld" or "mlday" => new("ML/day", 1000, 1),
            "mgd" => new("MGD", 1e6 * Gallon, 1),
            _ => null,
        };

    private static FlowUnit? VolumeOf(string name) =>
        name switch
        {
            "m3" or "m^3" or "cubicmetre" or "cubicmetres" or "cubicmeter" or "cubicmeters" => new("m3", 1),
            "l" or "litre" or "litres" or "liter" or "liters" => new("L", 0.001),
            "ml" or "megalitre" or "megalitres" or "megaliter" or "megaliters" => new("ML", 1e3),
            "dam3" or "dam^3" or "tcm" or "1000m3" => new("dam3", 1e3),
            "gl" or "gigalitre" or "gigalitres" or "gigaliter" or "gigaliters" => new("GL", 1e6),
            "hm3"
            or "hm^3"
            or "mcm"
            or "mm3"
            or "mm^3"
            or "millionm3"
            or "miom3"
            or "millioncubicmetres"
            or "millioncubicmeters" => new("hm3", 1e6),
            "km3" or "km^3" or "bcm" or "billionm3" or "cubickilometres" or "cubickilometers" => new("km3", 1e9),
            "ft3" or "ft^3" or "cf" or "cubicfeet" or "cubicfoot" => new("ft3", CubicFoot),
            "af" or "acft" or "acreft" or "acrefeet" or "acrefoot" => new("acre-ft", AcreFoot),
            "taf" or "kaf" or "1000af" or "1000acft" or "1000acreft" or "1000acrefeet" or "thousandacrefeet" => new(
                "TAF",
                1e3 * AcreFoot
            ),
            "maf" or "millionacrefeet" => new("MAF", 1e6 * AcreFoot),
            "mg" or "mgal" or "milliongallons" => new("Mgal", 1e6 * Gallon),
            _ => PowerOfTen(name),
        };

    // "10^8 m3" or "1e8 m3".
    private static FlowUnit? PowerOfTen(string name)
    {
        int start =
            name.StartsWith("10^") ? 3
            : name.StartsWith("1e") ? 2
            : 0;
        return
            start > 0
            && name.EndsWith("m3")
            && int.TryParse(name.AsSpan(start, name.Length - start - 2), out int power)
            && power is >= 0 and <= 12
            ? new FlowUnit($"10^{power} m3", double.Parse($"1e{power}"))
            : null;
    }

    private static FlowUnit? Per(FlowUnit volume, string period) =>
        period switch
        {
            "s" or "sec" or "second" => new(volume.Name == "ft3" ? "cfs" : $"{volume}/s", volume.CubicMetres, Second),
            "h" or "hr" or "hour" => new($"{volume}/h", volume.CubicMetres, 3600 * Second),
            "d" or "day" => new($"{volume}/day", volume.CubicMetres, 1),
            "wk" or "week" => new($"{volume}/week", volume.CubicMetres, 7),
            "mo" or "mon" or "month" => new(
                $"{volume}/month",
                volume.CubicMetres,
                TimeSteps.DaysPerYear / 12,
                TimeStep.Month
            ),
            "a" or "y" or "yr" or "year" => new(
                $"{volume}/year",
                volume.CubicMetres,
                TimeSteps.DaysPerYear,
                TimeStep.Year
            ),
            _ => null,
        };
}
