namespace WaterSim.Core.Input;

/// <summary>Writes numbers for people, the same way in messages, the terminal and reports.</summary>
internal static class Figures
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;
    private const double Year = 365.25 * Day;

    /// <summary>About four significant digits, with thousands separated.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            0 => "0",
            >= 1e15 or < 1e-4 => value.ToString("0.###e0"),
            >= 1000 => value.ToString("N0"),
            _ => double.Parse(value.ToString("G4")).ToString("#,0.########"),
        };

    /// <summary>A share as a percentage. A probability short of 1 is never rounded up to 100%.</summary>
    public static string Percent(double share) => share is > 0.9999 and < 1 ? "over 99.99%" : $"{share * 100:0.##}%";

    /// <summary>"1 year", "12,000 years".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A time, roughly, in the unit that suits it.</summary>
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 0.1 => $"{Number(double.Parse($"{seconds:G1}"))} s",
            < 10 => $"{seconds:0.#} s",
            < 2 * Minute => $"{seconds:0} s",
            < 2 * Hour => $"{seconds / Minute:0} minutes",
            < 2 * Day => $"{seconds / Hour:0.#} hours",
            < 730 * Day => $"{seconds / Day:0} days",
            _ => $"{Number(Math.Round(seconds / Year))} years",
        };
}
