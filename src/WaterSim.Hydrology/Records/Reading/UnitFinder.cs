using System.Text.RegularExpressions;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Finds the unit that a file states. One that it leaves in doubt is null.</summary>
internal static partial class UnitFinder
{
    private const int LongestUnit = 5;

    private const string OtherUnits =
        @"m|cm|mm|ft|feet|metres|meters|inches|masl|m ?aod|km[2²]|°[cf]|deg ?[cf]|%|mm[/_](d|day|month|year)";

    private static readonly char[] Breaks =
    [
        ' ',
        '\t',
        '_',
        ',',
        ';',
        ':',
        '=',
        '(',
        ')',
        '[',
        ']',
        '{',
        '}',
        '"',
        '#',
        '|',
    ];

    /// <summary>A cell that is nothing but a unit.</summary>
    public static FlowUnit? InCell(string cell) =>
        cell.Trim('(', ')', '[', ']') is { Length: > 1 } text ? FlowUnit.Parse(text) : null;

    public static FlowUnit? InHeading(string heading) => Only(In(heading, allowsShort: true));

    /// <summary>Whether a cell is nothing but the unit of a length, an area, a temperature or a share.</summary>
    public static bool IsOtherUnit(string cell) =>
        cell.Length > 0 && EndsInOtherUnit($"({cell.Trim('(', ')', '[', ']')})");

    public static bool EndsInOtherUnit(string heading) => OtherUnitAtEnd().IsMatch(heading);

    /// <summary>A line that says it gives the unit comes first, then any that names a flow, then the rest.</summary>
    public static FlowUnit? InPreamble(IReadOnlyList<string> lines)
    {
        var stated = lines
            .Select(line => (Words: Vocabulary.Words(line), Line: line))
            .Where(l =>
                Vocabulary.NamesUnit(l.Words)
                || Vocabulary.NamesFlow(l.Words)
                || !Vocabulary.NamesOtherQuantity(l.Words)
            )
            .Select(l =>
                (
                    Rank: Vocabulary.NamesUnit(l.Words) ? 0
                    : Vocabulary.NamesFlow(l.Words) ? 1
                    : 2,
                    l.Line
                )
            )
            .SelectMany(l => In(l.Line, allowsShort: l.Rank == 0).Select(unit => (l.Rank, Unit: unit)))
            .ToList();
        int best = stated.Count > 0 ? stated.Min(found => found.Rank) : 0;
        List<FlowUnit> units = [.. stated.Where(found => found.Rank == best).Select(found => found.Unit)];

        // Beside a rate, a volume is usually a remark on how it was worked out.
        return Only(units.Exists(unit => unit.IsRate) ? units.Where(unit => unit.IsRate) : units);
    }

    private static FlowUnit? Only(IEnumerable<FlowUnit> units) =>
        units.DistinctBy(unit => unit.Name).ToArray() is [var only] ? only : null;

    // The longest run of words that is a unit, at each place. Two letters such as AF or ML mean a unit only where one
    // is expected.
    private static List<FlowUnit> In(string text, bool allowsShort)
    {
        string[] words = text.Split(Breaks, StringSplitOptions.RemoveEmptyEntries);
        List<FlowUnit> units = [];
        for (int at = 0; at < words.Length; at++)
        {
            for (int count = Math.Min(LongestUnit, words.Length - at); count > 0; count--)
            {
                string run = string.Join(' ', words, at, count);
                if (
                    FlowUnit.Parse(run) is not { } unit
                    || run.Length < (allowsShort && words.Length > 1 ? 2 : 3)
                    || run.ToLowerInvariant() is "mg" or "cf"
                )
                    continue;

                // A multiplier or divisor that is not understood must not be dropped.
                string before = at > 0 ? words[at - 1] : "",
                    after = string.Join(' ', words.Skip(at + count).Take(2));
                if (!MultiplierBefore().IsMatch(before) && !ScaleAfter().IsMatch(after))
                    units.Add(unit);
                at += count - 1;
                break;
            }
        }

        return units;
    }

    // A single letter is a unit only in brackets or after an underscore: "Site M" has none.
    [GeneratedRegex($@"([(\[_]|\s(?=\S\S))({OtherUnits})[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnitAtEnd();

    [GeneratedRegex(
        @"^([x×*]?(10+|1e[0-9]+|'?000s?)?|(thousand|million|billion)s?|mio\.?|mill\.?|of|10[³⁶⁹])(?<=.)$|\^",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MultiplierBefore();

    [GeneratedRegex(@"^(per\b|/|[x×*] ?10)", RegexOptions.IgnoreCase)]
    private static partial Regex ScaleAfter();
}
