using System.Buffers;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Records.Reading.Headings;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>The headings and units above some rows, and the lines that they are on. Any may be empty.</summary>
internal sealed record HeadingRows(string[] Headings, string[] Units, List<int> Lines);

/// <summary>Finds the headings and the row of units above a block of dated rows.</summary>
/// <param name="previous">The table before, whose headings a further page may repeat.</param>
internal sealed class HeadingFinder(Cells cells, DateColumn dateColumn, DatedTable? previous)
{
    private static readonly SearchValues<char> Ruling = SearchValues.Create(" \t,;|-=_+*:#");

    private readonly Sheet sheet = cells.Sheet;

    /// <summary>Looks upwards from the first row, as far as <paramref name="topLine"/>.</summary>
    public HeadingRows Above(int firstRow, int topLine)
    {
        int width = cells.Split(firstRow).Count;
        string[] units = [];
        List<int> lines = [];
        for (int line = firstRow - 1; line >= topLine; line--)
        {
            if (sheet.IsBlank(line) || !sheet[line].AsSpan().ContainsAnyExcept(Ruling))
                continue;

            string[] texts = TextsOn(line, width);
            if (sheet.IsComment(line))
            {
                if (texts.Length == width && NamesTime(texts))
                    return new HeadingRows(texts, units, [.. lines, line]);
                continue;
            }

            if (units.Length == 0 && IsUnitRow(texts))
            {
                units = texts;
                lines.Add(line);
                continue;
            }

            if (IsFormatRow(texts))
                continue;
            if (!AreHeadings(texts, width))
                break;

            if (line > topLine && Stacked(TextsOn(line - 1, width), texts) is { } stacked)
                return new HeadingRows(stacked, units, [.. lines, line, line - 1]);
            return new HeadingRows(texts, units, [.. lines, line]);
        }

        // A row of units with nothing above it serves as the headings too.
        return new HeadingRows(Headings: units, units, lines);
    }

    // USGS gives each column's width and type under its heading: 5s, 20d, 14n.
    private static bool IsFormatRow(string[] texts)
    {
        static bool IsFormat(string text) =>
            text.Length > 0 && "sdnSDN".Contains(text[^1]) && int.TryParse(text.AsSpan(..^1), out _);

        return texts.Length > 1 && Array.TrueForAll(texts, IsFormat);
    }

    private static bool IsFlowUnit(string text) => UnitFinder.InCell(text) is not null;

    private static bool IsOtherUnit(string text) => text == "-" || UnitFinder.IsOtherUnit(text);

    private static bool IsBracketed(string text) => text.StartsWith('(') || text.StartsWith('[');

    private static bool IsWrittenDay(string text) => DateText.Parse(text) is { Day: > 0 } && !NumberText.IsNumber(text);

    // A line's cells, made to stand over the data's where they can be.
    private string[] TextsOn(int line, int width)
    {
        List<string> texts = [.. cells.Split(line).Texts()];
        if (sheet.IsComment(line) && texts.Count > 0)
            texts[0] = texts[0].TrimStart('#', '%', '!', '/', ' ');

        if (cells.AreSeparatedBySpaces)
        {
            texts.RemoveAll(text => text.Length == 0);

            // In the data, a time has been joined to its date.
            if (texts.Count == width + 1)
                texts.RemoveAll(text => TimeVocabulary.PartOf(text) == TimePart.Clock);
        }

        // R writes no heading over its row names.
        bool mayHaveRowNames = dateColumn.Index == 1 && texts.Count == width - 1;
        if (mayHaveRowNames && TimeVocabulary.PartOf(texts[0]) is TimePart.Date or TimePart.Year)
            texts.Insert(0, "");
        return [.. texts];
    }

    private bool NamesTime(string[] texts) => TimeVocabulary.NamesTime(texts.ElementAtOrDefault(dateColumn.Index));

    private string[] OverValues(string[] texts) =>
        [.. texts.Where((text, column) => column != dateColumn.Index && text.Length > 0)];

    private bool IsUnitRow(string[] texts)
    {
        string[] others = OverValues(texts);
        bool mayBeHeadings = NamesTime(texts);
        return others.Any(text => IsFlowUnit(text) || (!mayBeHeadings && IsOtherUnit(text)))
            && others.All(text => IsFlowUnit(text) || IsBracketed(text) || IsOtherUnit(text));
    }

    private bool AreHeadings(string[] texts, int width)
    {
        string[] others = OverValues(texts);
        if (texts.Length <= Math.Max(1, dateColumn.Index) || others.Length == 0)
            return false;

        // Among spaces any sentence has cells.
        bool namesTime = NamesTime(texts);
        if (cells.AreSeparatedBySpaces && texts.Length != width && !namesTime)
            return false;

        string overDates = texts[dateColumn.Index];
        bool isKeyAndValue = overDates.EndsWith(':');
        if (namesTime && !isKeyAndValue)
            return !others.Any(IsWrittenDay);
        if (previous is not null)
            return overDates.Length > 0 && overDates == previous.Heading(dateColumn.Index);
        if (isKeyAndValue)
            return false;

        // Stations may be known by number, but a row of numbers under a damaged date is no heading.
        if (others.Any(text => NumberText.IsNumber(text)))
            return !NumberText.HasDigit(overDates);
        return others.All(text => DateText.Parse(text) is null);
    }

    // Headings that repeat, as "Flow, Stage, Flow, Stage", are told apart by the row above. Null for any others.
    private string[]? Stacked(string[] upper, string[] lower)
    {
        string[] written = Array.FindAll(lower, text => text.Length > 0);
        bool someRepeat = written.Distinct().Count() < written.Length;
        if (cells.AreSeparatedBySpaces || !someRepeat || upper.Count(text => text.Length > 0) < 2)
            return null;

        string Combined(string heading, int column)
        {
            if (heading.Length == 0)
                return upper.ElementAtOrDefault(column) ?? "";
            if (TimeVocabulary.NamesTime(heading))
                return heading;

            // Merged cells have their text in the first.
            string over = upper.Take(column + 1).LastOrDefault(text => text.Length > 0) ?? "";
            return $"{over} {heading}".Trim();
        }

        return [.. lower.Select(Combined)];
    }
}
