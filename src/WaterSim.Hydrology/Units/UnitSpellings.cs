using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Units;

/// <summary>The ways in which people write units of flow.</summary>
internal static class UnitSpellings
{
    private const int MaxLength = 60;
    private const int MaxPowerOfTen = 12;

    // In cubic metres.
    private const double CubicFoot = 0.028316846592;
    private const double AcreFoot = 43_560 * CubicFoot;
    private const double Gallon = 0.003785411784;

    // In days.
    private const double Second = 1.0 / 86_400;
    private const double Month = TimeSteps.DaysPerYear / 12;
    private const double Year = TimeSteps.DaysPerYear;

    /// <summary>Null if the text is no unit.</summary>
    public static FlowUnit? Parse(string text)
    {
        if (text.Length > MaxLength)
            return null;

        string[] parts = Array.ConvertAll(Standardised(text).Split('/'), WithoutPunctuation);
        if (parts.Length == 1)
            return NamedRate(parts[0]) ?? Volume(parts[0]);
        if (parts.Length == 2 && Volume(parts[0]) is { } volume)
            return Rate(volume, period: parts[1]);
        return null;
    }

    // In lower case, with one way to write a power and one to write "per".
    private static string Standardised(string text) =>
        text.Trim()
            .ToLowerInvariant()
            .Replace('³', '3')
            .Replace("**", "^")
            .Replace('_', ' ')
            .Replace(" per ", "/")
            .Replace(" a ", "/")
            .Replace(" s-1", "/s")
            .Replace(".s-1", "/s")
            .Replace(" d-1", "/d");

    private static string WithoutPunctuation(string text) => text.Replace(" ", "").Replace("-", "").Replace(".", "");

    private static FlowUnit? NamedRate(string name) =>
        name switch
        {
            "cfs" or "ft3s" or "cusec" or "cusecs" => new("cfs", CubicFoot, Second),
            "kcfs" or "1000cfs" => new("kcfs", 1000 * CubicFoot, Second),
            "cms" or "cumec" or "cumecs" or "m3s" or "m3s1" or "m3sec" => new("m3/s", 1, Second),
            "lps" => new("L/s", 0.001, Second),
            "mld" or "mlday" => new("ML/day", 1000, Days: 1),
            "mgd" => new("MGD", 1e6 * Gallon, Days: 1),
            _ => null,
        };

    private static FlowUnit? Volume(string name) =>
        name switch
        {
            "m3" or "m^3" or "cubicmetre" or "cubicmetres" or "cubicmeter" or "cubicmeters" => new("m3", 1),
            "l" or "litre" or "litres" or "liter" or "liters" => new("L", 0.001),
            "ml" or "megalitre" or "megalitres" or "megaliter" or "megaliters" => new("ML", 1e3),
            "dam3" or "dam^3" or "tcm" or "1000m3" => new("dam3", 1e3),
            "gl" or "gigalitre" or "gigalitres" or "gigaliter" or "gigaliters" => new("GL", 1e6),
            "hm3" or "hm^3" or "mcm" or "mm3" or "mm^3" => new("hm3", 1e6),
            "millionm3" or "miom3" or "millioncubicmetres" or "millioncubicmeters" => new("hm3", 1e6),
            "km3" or "km^3" or "bcm" or "billionm3" or "cubickilometres" or "cubickilometers" => new("km3", 1e9),
            "ft3" or "ft^3" or "cf" or "cubicfeet" or "cubicfoot" => new("ft3", CubicFoot),
            "af" or "acft" or "acreft" or "acrefeet" or "acrefoot" => new("acre-ft", AcreFoot),
            "taf" or "kaf" or "thousandacrefeet" => new("TAF", 1e3 * AcreFoot),
            "1000af" or "1000acft" or "1000acreft" or "1000acrefeet" => new("TAF", 1e3 * AcreFoot),
            "maf" or "millionacrefeet" => new("MAF", 1e6 * AcreFoot),
            "mg" or "mgal" or "milliongallons" => new("Mgal", 1e6 * Gallon),
            _ => PowerOfTen(name, prefix: "10^") ?? PowerOfTen(name, prefix: "1e"),
        };

    // "10^8 m3" or "1e8 m3".
    private static FlowUnit? PowerOfTen(string name, string prefix)
    {
        const string Suffix = "m3";
        if (!name.StartsWith(prefix) || !name.EndsWith(Suffix))
            return null;

        string exponent = name[prefix.Length..^Suffix.Length];
        if (!int.TryParse(exponent, out int power) || power is < 0 or > MaxPowerOfTen)
            return null;
        return new FlowUnit($"10^{power} m3", double.Parse($"1e{power}"));
    }

    private static FlowUnit? Rate(FlowUnit volume, string period)
    {
        double size = volume.CubicMetres;
        return period switch
        {
            "s" or "sec" or "second" => new(volume.Name == "ft3" ? "cfs" : $"{volume}/s", size, Second),
            "h" or "hr" or "hour" => new($"{volume}/h", size, 3600 * Second),
            "d" or "day" => new($"{volume}/day", size, Days: 1),
            "wk" or "week" => new($"{volume}/week", size, Days: 7),
            "mo" or "mon" or "month" => new($"{volume}/month", size, Month, TimeStep.Month),
            "a" or "y" or "yr" or "year" => new($"{volume}/year", size, Year, TimeStep.Year),
            _ => null,
        };
    }
}
