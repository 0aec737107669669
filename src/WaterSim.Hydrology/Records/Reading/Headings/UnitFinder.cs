using System.Text.RegularExpressions;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Headings;

/// <summary>Finds the unit that a file states. One that it leaves in doubt is null.</summary>
internal static partial class UnitFinder
{
    private const int MaxWordsInUnit = 5;
    private const string WordBreaks = " \t_,;:=()[]{}\"#|";

    private const string OtherUnits =
        @"m|cm|mm|ft|feet|metres|meters|inches|masl|m ?aod|km[2²]|°[cf]|deg ?[cf]|%|mm[/_](d|day|month|year)";

    // How far a line above a table is believed when it holds a unit, from the most.
    private enum LineRelevance
    {
        NamesUnit,
        NamesFlow,
        NamesNothing,
        NamesOtherQuantity,
    }

    /// <summary>A cell that is nothing but a unit.</summary>
    public static FlowUnit? InCell(string cell)
    {
        string text = WithoutBrackets(cell);
        return text.Length > 1 ? FlowUnit.Parse(text) : null;
    }

    public static FlowUnit? InHeading(string heading) => OnlyOne(AllIn(heading, expectsUnit: true));

    /// <summary>Whether a cell is nothing but the unit of a length, an area, a temperature or a share.</summary>
    public static bool IsOtherUnit(string cell) => cell.Length > 0 && EndsInOtherUnit($"({WithoutBrackets(cell)})");

    public static bool EndsInOtherUnit(string heading) => OtherUnitAtEnd().IsMatch(heading);

    /// <summary>A line that says it gives the unit comes first, then any that names a flow, then the rest.</summary>
    public static FlowUnit? InPreamble(IReadOnlyList<string> lines)
    {
        List<FlowUnit> units = [];
        var best = LineRelevance.NamesNothing;
        foreach (string line in lines)
        {
            var relevance = RelevanceOf(line);
            if (relevance > best)
                continue;

            var found = AllIn(line, expectsUnit: relevance == LineRelevance.NamesUnit);
            if (found.Count > 0 && relevance < best)
            {
                best = relevance;
                units.Clear();
            }

            units.AddRange(found);
        }

        // Beside a rate, a volume is usually a remark on how it was worked out.
        var rates = units.FindAll(unit => unit.IsRate);
        return OnlyOne(rates.Count > 0 ? rates : units);
    }

    private static LineRelevance RelevanceOf(string line)
    {
        string[] words = Words.Of(line);
        if (HeadingVocabulary.NamesUnit(words))
            return LineRelevance.NamesUnit;
        if (HeadingVocabulary.NamesFlow(words))
            return LineRelevance.NamesFlow;
        return HeadingVocabulary.NamesOtherQuantity(words)
            ? LineRelevance.NamesOtherQuantity
            : LineRelevance.NamesNothing;
    }

    private static string WithoutBrackets(string cell) => cell.Trim('(', ')', '[', ']');

    // Null unless all are the same.
    private static FlowUnit? OnlyOne(List<FlowUnit> units) =>
        units.Count > 0 && units.TrueForAll(unit => unit.Name == units[0].Name) ? units[0] : null;

    private static List<FlowUnit> AllIn(string text, bool expectsUnit)
    {
        string[] words = text.Split(WordBreaks.ToCharArray(), StringSplitOptions.RemoveEmptyEntries);

        // Two letters such as AF or ML mean a unit only where one is expected.
        int minLength = expectsUnit && words.Length > 1 ? 2 : 3;
        List<FlowUnit> units = [];
        int at = 0;
        while (at < words.Length)
        {
            var (unit, count) = LongestUnitAt(words, at, minLength);
            if (unit is not null && !IsScaled(words, at, count))
                units.Add(unit);
            at += count;
        }

        return units;
    }

    // The unit and the words that it takes; or else null, and one word to pass over.
    private static (FlowUnit? Unit, int Words) LongestUnitAt(string[] words, int at, int minLength)
    {
        for (int count = Math.Min(MaxWordsInUnit, words.Length - at); count > 0; count--)
        {
            string run = string.Join(' ', words, at, count);
            if (run.Length < minLength || FlowUnit.Parse(run) is not { } unit)
                continue;

            // In running text these are more often milligrams and "compare".
            if (run.ToLowerInvariant() is not ("mg" or "cf"))
                return (unit, count);
        }

        return (null, 1);
    }

    // A multiplier or divisor that is not understood must not be dropped.
    private static bool IsScaled(string[] words, int at, int count)
    {
        string before = at > 0 ? words[at - 1] : "";
        string after = string.Join(' ', words.Skip(at + count).Take(2));
        return MultiplierBefore().IsMatch(before) || ScaleAfter().IsMatch(after);
    }

    // A single letter is a unit only in brackets or after an underscore: "Site M" has none.
    [GeneratedRegex($@"([(\[_]|\s(?=\S\S))({OtherUnits})[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnitAtEnd();

    // Such as "x1000", "000s", "millions", "Mio.", "of" or "10^6".
    [GeneratedRegex(
        @"^([x×*]?(10+|1e[0-9]+|'?000s?)?|(thousand|million|billion)s?|mio\.?|mill\.?|of|10[³⁶⁹])(?<=.)$|\^",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MultiplierBefore();

    // Such as "per km2", "/ha" or "x 1000".
    [GeneratedRegex(@"^(per\b|/|[x×*] ?10)", RegexOptions.IgnoreCase)]
    private static partial Regex ScaleAfter();
}
