using System.Text;

namespace WaterSim.Reports.Charts;

/// <summary>Fits names and numbers into the little room that a chart has for them.</summary>
internal static class ChartText
{
    private const string ZeroWidthSpace = "\u200B";

    /// <summary>Breaks a label at spaces, and cuts short what still does not fit.</summary>
    public static string Wrap(string text, int lettersInLine, int maxLines)
    {
        List<string> lines = [""];
        foreach (string word in Drawable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            string line = lines[^1];
            bool fits = line.Length == 0 || line.Length + 1 + word.Length <= lettersInLine;
            if (fits || lines.Count >= maxLines)
                lines[^1] = $"{line} {word}".TrimStart();
            else
                lines.Add(word);
        }

        return string.Join('\n', lines.Select(line => Shorten(line, lettersInLine)));
    }

    /// <summary>A number beside an axis.</summary>
    public static string Tick(double value) =>
        Math.Abs(value) switch
        {
            < 1e-13 => "0",
            < 1e-4 or >= 1e12 => value.ToString("0.###e0"),
            >= 1e9 => $"{value / 1e9:0.####}bn",
            >= 1e6 => $"{value / 1e6:0.####}M",
            >= 1e4 => value.ToString("#,0.##"),
            _ => value.ToString("0.######"),
        };

    private static string Drawable(string text)
    {
        // Taken rune by rune, a broken surrogate becomes the replacement character, which XML allows.
        var letters = text.EnumerateRunes().Select(rune => IsForbiddenInXml(rune) ? " " : rune.ToString());

        // OxyPlot would read ^{ and _{ as markup.
        return string.Concat(letters).Replace("{", ZeroWidthSpace + "{");
    }

    private static bool IsForbiddenInXml(Rune rune) => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF;

    // One letter too many stays, since the ellipsis would take as much room.
    private static string Shorten(string line, int letters) =>
        line.Length <= letters + 1 ? line : string.Concat(line.EnumerateRunes().Take(letters)) + "…";
}
