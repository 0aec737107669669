using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Finds the unit that a file states. One that it leaves in doubt is null.</summary>
internal static class UnitFinder
{
    private const int LongestUnit = 5;

    private static readonly char[] Breaks = [' ', '\t', '_', ',', ';', ':', '=', '(', ')', '[', ']', '{', '}', '"', '#', '|'];

    /// <summary>A cell that is nothing but a unit.</summary>
    public static FlowUnit? InCell(string cell) => cell.Trim('(', ')', '[', ']') is { Length: > 1 } text ? FlowUnit.Parse(text) : null;

    public static FlowUnit? InHeading(string heading) => Only(In(heading, allowsShort: true));

    /// <summary>A line that says it gives the unit comes first, then any that names a flow, then the rest.</summary>
    public static FlowUnit? InPreamble(IReadOnlyList<string> lines)
    {
        var stated = lines.Select(line => (Words: Vocabulary.Words(line), Line: line))
            .Select(l => (Rank: Vocabulary.NamesUnit(l.Words) ? 0 : Vocabulary.NamesFlow(l.Words) ? 1 : 2, l.Line))
            .SelectMany(l => In(l.Line, allowsShort: l.Rank == 0).Select(unit => (l.Rank, Unit: unit))).ToList();
        int best = stated.Count > 0 ? stated.Min(found => found.Rank) : 0;
        List<FlowUnit> units = [.. stated.Where(found => found.Rank == best).Select(found => found.Unit)];

        // Beside a rate, a volume is usually a remark on how it was worked out.
        return Only(units.Exists(unit => unit.IsRate) ? units.Where(unit => unit.IsRate) : units);
    }

    private static FlowUnit? Only(IEnumerable<FlowUnit> units) => units.DistinctBy(unit => unit.Name).ToArray() is [var only] ? only : null;

    // The longest run of words that is a unit, at each place. Two letters such as AF or ML mean a unit only where one is expected.
    private static List<FlowUnit> In(string text, bool allowsShort)
    {
        string[] words = text.Split(Breaks, StringSplitOptions.RemoveEmptyEntries);
        List<FlowUnit> units = [];
        for (int at = 0; at < words.Length; at++)
        {
            for (int count = Math.Min(LongestUnit, words.Length - at); count > 0; count--)
            {
                string run = string.Join(' ', words, at, count);
                if (FlowUnit.Parse(run) is not { } unit || run.Length < (allowsShort && words.Length > 1 ? 2 : 3) || run.ToLowerInvariant() is "mg" or "cf")
                    continue;

                // A multiplier or divisor that is not understood must not be dropped.
                bool isScaled = at > 0 && words[at - 1].ToLowerInvariant() is "10" or "100" or "1000" or "000" or "x" or "thousand" or "million" or "billion" or "of";
                bool isDivided = at + count < words.Length && words[at + count].ToLowerInvariant() is "per" or ['/', ..];
                if (!isScaled && !isDivided && !(at > 0 && words[at - 1].Contains('^')))
                    units.Add(unit);
                at += count - 1;
                break;
            }
        }

        return units;
    }
}
