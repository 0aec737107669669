using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Says what a table's columns of numbers measure, from their headings and the text above them.</summary>
internal static class ColumnMeanings
{
    /// <param name="inRows">The unit that a column of its own gives every row.</param>
    public static (ColumnKind Kind, FlowUnit? Unit)[] Of(Table table, ValueColumn[] series, FlowUnit? inRows)
    {
        int[] columns = Array.ConvertAll(series, column => column.Index);
        string[][] preamble = [.. table.Preamble.Select(line => Vocabulary.Words(line))];
        string[] headings = Array.ConvertAll(columns, column => column < 0 ? "" : table.Heading(column));
        string[] descriptions = Array.ConvertAll(headings, heading => Legend(heading, table, preamble) ?? heading);
        string[][] words = Array.ConvertAll(descriptions, description => Vocabulary.Words(description));
        bool hasInflow = Array.Exists(words, Vocabulary.NamesInflow), hasMean = Array.Exists(words, Vocabulary.NamesMean);
        bool hasFlow = Array.Exists(words, Vocabulary.NamesFlow);

        // Beside a column that is plainly the flow, one with no such name and only a few values holds codes.
        bool IsNamed(int i) => Vocabulary.NamesFlow(words[i]) || Vocabulary.NamesValue(words[i]) || UnitFinder.InHeading(descriptions[i]) is not null;
        bool hasPlainFlow = series.Where((column, i) => (IsNamed(i) || headings[i].Length == 0) && !column.HasFewValues()).Any();

        // A unit in one column's heading says nothing of the next column.
        var general = inRows ?? UnitFinder.InPreamble([.. table.Preamble.Where(line => !IsHeadingLine(line, table) || columns is [< 0])]);
        (ColumnKind Kind, FlowUnit? Unit)[] meanings = [.. columns.Select((column, i) =>
        {
            var own = (column >= 0 && column < table.Units.Length ? UnitFinder.InCell(table.Units[column]) : null) ?? UnitFinder.InHeading(descriptions[i]);
            if (Vocabulary.NamesOtherQuantity(words[i]) && own is not { IsRate: true } && !Vocabulary.NamesFlow(words[i]))
                return (ColumnKind.Other, own);

            bool isSecondary = (hasInflow && Vocabulary.NamesOutflow(words[i])) || ((hasMean || hasFlow) && Vocabulary.NamesExtreme(words[i]))
                || (hasPlainFlow && !IsNamed(i) && own is null && series[i].HasFewValues());
            bool isDepth = words[i] is [.., _, "mm"] or [.., "mm", "d" or "day"];

            // "Flow (ML)" under "Daily streamflow (ML/day)" is that rate.
            bool isRefined = own is { IsRate: false } && general is { IsRate: true } && general.CubicMetres == own.CubicMetres;
            return (isSecondary ? ColumnKind.OtherFlow : ColumnKind.Flow, isRefined || (own is null && !isDepth) ? general : own);
        })];

        // A file of nothing but levels or releases is still a record of something.
        return Array.Exists(meanings, meaning => meaning.Kind == ColumnKind.Flow) ? meanings : Array.ConvertAll(meanings, m => (ColumnKind.Flow, m.Unit));
    }

    private static bool IsHeadingLine(string line, Table table)
    {
        // Only the start of a long line is kept, so only the first few cells are looked for.
        bool Holds(string[] cells) => cells.Length > 0 && cells.Take(4).All(line.Contains);
        return Holds(table.Headings) || Holds(table.Units);
    }

    // A heading made of codes, such as 5707_00060_00003, is explained by the line above that has them all.
    private static string? Legend(string heading, Table table, string[][] preamble)
    {
        string[] codes = Vocabulary.Words(heading);
        if (codes.Length < 2 || !codes.All(code => code.All(char.IsAsciiDigit)))
            return null;
        int line = Array.FindIndex(preamble, words => codes.All(words.Contains));
        return line >= 0 && !IsHeadingLine(table.Preamble[line], table) ? table.Preamble[line] : null;
    }
}
