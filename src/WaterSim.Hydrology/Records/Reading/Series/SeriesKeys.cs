using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;
using WaterSim.Hydrology.Units;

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

    private readonly DatedTable table;
    private readonly ObservationTime[] times;
    private readonly List<KeyColumn> keys;

    /// <param name="headed">Columns headed as stations are.</param>
    /// <param name="possible">Those to try if dates still repeat.</param>
    public SeriesKeys(DatedTable table, ObservationTime[] times, int[] headed, int[] possible)
    {
        this.table = table;
        this.times = times;

        // A key that differs in every row, as an "id" may, only numbers the rows.
        keys = [.. headed.Select(Read).Where(key => key.DistinctLabels > 1 && key.DistinctLabels < times.Length)];

        bool needsAnother = possible.Length > 0 && MaxRowsPerRepeat * CountRepeats(keys) >= times.Length;
        if (needsAnother && SimplestThatEndsRepeats(possible) is { } another)
            keys.Add(another);
    }

    public bool Uses(int column) => keys.Exists(key => key.Index == column);

    /// <param name="givenUnit">The user's, which overrides any in the rows.</param>
    /// <exception cref="InputException">There are too many series, or one changes its unit.</exception>
    public List<Readings> Split(Readings readings, UnitColumn? unitColumn, FlowUnit? givenUnit)
    {
        if (keys.Count == 0 && unitColumn is null)
            return [readings];

        var groups = GroupRows();
        var meaningsByKey = keys.ConvertAll(key => key.Meanings(table));
        var unitMeanings = MeaningsOfUnits(groups, unitColumn);

        // One key is enough to name a series where the others only follow it, as a station's name follows its number.
        var namingKeys = keys.Find(key => key.DistinctLabels == groups.Count) is { } enough ? [enough] : keys;

        List<Readings> series = [];
        for (int i = 0; i < groups.Count; i++)
        {
            int[] rows = groups[i];
            var part = Part(readings, rows, NameOf(rows[0], namingKeys));
            for (int k = 0; k < keys.Count; k++)
            {
                if (meaningsByKey[k].TryGetValue(keys[k].Labels[rows[0]], out var meaning))
                    part = Qualified(part, meaning, givenUnit);
            }

            series.Add(Qualified(part, unitMeanings[i], givenUnit));
        }

        return series;
    }

    private static string NameOf(int row, List<KeyColumn> keys) =>
        keys.Count == 1 ? keys[0].Labels[row] : string.Join(' ', keys.Select(key => key.Labels[row]));

    // Some of the rows. Their name replaces that of a lone column, and goes before those of several.
    private static Readings Part(Readings readings, int[] rows, string name)
    {
        bool replacesName = readings.Columns.Count == 1 && name.Length > 0;
        string NameOfPart(RecordColumn column) => replacesName ? name : $"{name} {column.Name}".Trim();

        var columns = readings.Columns.Select(column => column.AtRows(rows) with { Name = NameOfPart(column) });
        var times = Array.ConvertAll(rows, row => readings.Times[row]);
        return new Readings(times, [.. columns], readings.Resolution);
    }

    // What a row's labels say of its values can make them less like a flow than their heading does, but never more.
    private static Readings Qualified(Readings readings, ColumnMeaning meaning, FlowUnit? givenUnit)
    {
        RecordColumn Qualify(RecordColumn column)
        {
            if (column.Kind == ColumnKind.Other)
                return column;
            return column with
            {
                Kind = meaning.Kind > column.Kind ? meaning.Kind : column.Kind,
                Unit = meaning.Kind == ColumnKind.Other ? null : givenUnit ?? meaning.Unit ?? column.Unit,
                IsGuess = column.IsGuess || meaning.IsGuess,
            };
        }

        return readings with
        {
            Columns = [.. readings.Columns.Select(Qualify)],
        };
    }

    private KeyColumn Read(int column) => KeyColumn.Read(table, column, times);

    private KeyColumn? SimplestThatEndsRepeats(int[] columns)
    {
        bool EndsRepeats(KeyColumn key) =>
            MinRowsPerSeries * key.DistinctLabels <= times.Length && CountRepeats([.. keys, key]) == 0;

        return columns.Select(Read).Where(EndsRepeats).MinBy(key => key.DistinctLabels);
    }

    // The rows that have the same time and labels as an earlier one.
    private int CountRepeats(List<KeyColumn> by) =>
        times.Length - times.Select((time, row) => (time.Day, time.Seconds, NameOf(row, by))).Distinct().Count();

    // The rows of each series. With no keys there is one.
    private List<int[]> GroupRows()
    {
        var byName = Enumerable.Range(0, times.Length).GroupBy(row => NameOf(row, keys));
        List<int[]> groups = [.. byName.Select(rows => rows.ToArray())];
        if (groups.Count > Cells.MaxColumns)
        {
            throw new InputException(
                table.Cells.Sheet.Whole,
                $"The table has more than the limit of {Cells.MaxColumns:N0} series.",
                "Split it."
            );
        }

        return groups;
    }

    // A series in metres, say, is another quantity only if some other series has a unit of flow.
    private List<ColumnMeaning> MeaningsOfUnits(List<int[]> groups, UnitColumn? unitColumn)
    {
        string UnitText(int[] rows) => unitColumn?.TextOfSeries(rows.Select(row => times[row].Line)) ?? "";
        var captions = groups.ConvertAll(rows => new Caption(text: "", UnitText(rows)));

        bool someAreFlows = captions.Exists(caption => caption.IsFlow);
        ColumnKind KindOf(Caption caption) =>
            someAreFlows && caption.IsOtherQuantity ? ColumnKind.Other : ColumnKind.Flow;

        return captions.ConvertAll(caption => new ColumnMeaning(KindOf(caption), caption.Unit));
    }
}
