using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// A long table has several series one under another, and key columns that say to which each row belongs. This finds
/// those columns, and separates the rows by them.
/// </summary>
internal sealed class SeriesKeys
{
    // A few repeated dates are faults, which a column of flags must not explain away.
    private const int MaxRowsPerRepeat = 10;
    private const int MinRowsPerSeries = 2;
    private const int MaxSeriesOfEnsemble = 200_000;

    private readonly DatedTable table;
    private readonly RowTimes times;
    private readonly IndexList rows;
    private readonly Func<int, int> lineOf;

    /// <param name="lineOf">The line of each row.</param>
    /// <param name="headed">Columns headed as stations are.</param>
    /// <param name="possible">Those to try if dates still repeat.</param>
    /// <exception cref="InputException">There are too many series.</exception>
    public SeriesKeys(
        DatedTable table,
        RowTimes times,
        IndexList rows,
        Func<int, int> lineOf,
        int[] headed,
        int[] possible
    )
    {
        this.table = table;
        this.times = times;
        this.rows = rows;
        this.lineOf = lineOf;

        Columns = [.. headed.Select(Read).Where(key => key.Groups.Count > 1 && !OnlyNumbersRows(key))];
        Groups = GroupsBy(Columns);
        RefuseTooMany();

        bool needsAnother = possible.Length > 0 && MaxRowsPerRepeat * CountRepeats(Groups) >= rows.Count;
        if (needsAnother && SimplestThatEndsRepeats(possible) is { } another)
        {
            Columns.Add(another);
            Groups = GroupsBy(Columns);
            RefuseTooMany();
        }
    }

    public List<KeyColumn> Columns { get; }

    /// <summary>
    /// The rows of each series, with what they say in each of the columns. With no keys there is one.
    /// </summary>
    public List<RowGroup> Groups { get; }

    public bool Uses(int column) => Columns.Exists(key => key.Index == column);

    private static int LimitOf(bool isEnsemble) => isEnsemble ? MaxSeriesOfEnsemble : Cells.MaxColumns;

    private static int LimitOf(List<KeyColumn> keys) => LimitOf(keys.Exists(key => key.NumbersTraces));

    private KeyColumn Read(int column)
    {
        int limit = LimitOf(HeadingVocabulary.NamesTrace(table.HeadingWords(column)));
        return new KeyColumn(column, table.Heading(column), RowGroup.Of(table, rows, lineOf, [column], limit));
    }

    // It differs in every row, as an "id" may. Where only the first rows were read, they are not one date's stations.
    private bool OnlyNumbersRows(KeyColumn key)
    {
        if (key.Groups.Exists(group => group.Rows.Count > 1))
            return false;
        return key.Groups.Count == rows.Count || times.Dates[rows[0]] != times.Dates[key.Groups[^1].Rows[0]];
    }

    private List<RowGroup> GroupsBy(List<KeyColumn> keys) =>
        keys.Count == 1
            ? keys[0].Groups
            : RowGroup.Of(table, rows, lineOf, [.. keys.Select(key => key.Index)], LimitOf(keys));

    private KeyColumn? SimplestThatEndsRepeats(int[] columns)
    {
        bool EndsRepeats(KeyColumn key) =>
            MinRowsPerSeries * key.Groups.Count <= rows.Count
            && !OnlyNumbersRows(key)
            && CountRepeats(GroupsBy([.. Columns, key])) == 0;

        return columns.Select(Read).Where(EndsRepeats).MinBy(key => key.Groups.Count);
    }

    private int CountRepeats(List<RowGroup> groups) => groups.Sum(group => times.CountRepeats(group.Rows));

    private void RefuseTooMany()
    {
        int limit = LimitOf(Columns);
        if (Groups.Count <= limit)
            return;
        throw new InputException(
            table.Cells.Sheet.Whole,
            $"The table has more than the limit of {limit:N0} series.",
            "Split it."
        );
    }
}
