using WaterSim.Core.Input;
using WaterSim.Hydrology.Fitting;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Separates a long table, in which a column says which station or trace each row belongs to.</summary>
internal static class SeriesKeys
{
    /// <param name="keys">Columns headed as stations are.</param>
    /// <param name="words">Other columns of words, which are tried if dates repeat.</param>
    public static IEnumerable<Readings> Split(Readings readings, Cells cells, Table table, int[] keys, int[] words)
    {
        string[] Texts(int column) => Array.ConvertAll(readings.Stamps, stamp => cells.Split(stamp.Line, column + 1).Text(column));
        bool Separates(string[]? labels) =>
            readings.Stamps.Select((stamp, i) => (stamp.Day, stamp.Time, labels?[i])).Distinct().Count() == readings.Stamps.Length;
        if (keys.Length + words.Length == 0)
            return [readings];

        // A key that differs in every row, as an "id" may, only numbers the rows.
        var varying = keys.Select(column => (Column: column, Texts: Texts(column)))
            .Where(key => key.Texts.Distinct().Count() is > 1 and var count && count < key.Texts.Length).ToList();
        if (varying.Count == 0 && !Separates(null))
            varying = [.. words.Select(column => (Column: column, Texts: Texts(column))).Where(key => Separates(key.Texts)).Take(1)];
        if (varying.Count == 0)
            return [readings];

        // One key is enough where the others only follow it, as a station's name follows its number.
        string[] Joined() => [.. readings.Stamps.Select((_, i) => string.Join(' ', varying.Select(key => Label(table.Heading(key.Column), key.Texts[i]))))];
        int groups = Joined().Distinct().Count();
        if (varying.FindIndex(key => key.Texts.Distinct().Count() == groups) is >= 0 and var enough)
            varying = [varying[enough]];
        if (groups > Cells.MostColumns)
            throw new InputException(cells.Sheet.Whole, $"The table has more than the limit of {Cells.MostColumns:N0} series.", "Split it.");

        string[] names = Joined();
        return Enumerable.Range(0, names.Length).GroupBy(i => names[i]).Select(group =>
        {
            int[] rows = [.. group];
            return readings with
            {
                Stamps = Array.ConvertAll(rows, i => readings.Stamps[i]),
                Columns = [.. readings.Columns.Select(column => Named(column, group.Key, table, readings.Columns.Count) with { Values = Series.At(column.Values, rows) })],
            };
        });
    }

    // "trace 2" says more than "2".
    private static string Label(string heading, string text) => text.Length <= 4 && NumberText.IsNumber(text) && heading.Length > 0 ? $"{heading} {text}" : text;

    private static Column Named(Column column, string key, Table table, int columns)
    {
        string[] words = Vocabulary.Words(key), legend = Legend(words, table);
        bool isOther = words.Length == 1 ? Vocabulary.NamesOtherQuantity(words) : Vocabulary.NamesOtherQuantity(legend) && !Vocabulary.NamesFlow(legend);
        return column with
        {
            Name = columns == 1 && key.Length > 0 ? key : $"{key} {column.Name}".Trim(),
            Kind = isOther ? ColumnKind.Other : column.Kind,
            Unit = isOther ? null : column.Unit,
        };
    }

    // The few words before a key where a title explains it, as in "Water Level (m) (PARAM = 2)".
    private static string[] Legend(string[] key, Table table)
    {
        const int Reach = 4;
        string[] words = Vocabulary.Words(string.Join(' ', table.Preamble));
        int at = words.AsSpan().IndexOf(key);
        return at < 0 ? [] : words[Math.Max(0, at - Reach)..at];
    }
}
