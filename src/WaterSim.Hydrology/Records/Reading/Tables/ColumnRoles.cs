using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Records.Reading.Headings;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>What a table's columns are for, as far as their headings and first rows show.</summary>
/// <param name="NotTime">All that hold no part of the time, and are no month or day of a wide table.</param>
/// <param name="Keys">Those that say which series a row belongs to.</param>
/// <param name="Unit">The one that gives each row's unit; null if there is none.</param>
/// <param name="Values">Those to read as numbers.</param>
internal sealed record ColumnRoles(int[] NotTime, int[] Keys, int? Unit, int[] Values)
{
    private const int RowsSampled = 200;

    /// <param name="width">How many columns the table has.</param>
    public static ColumnRoles Of(DatedTable table, TimeLayout layout, int width)
    {
        int[] across = Array.ConvertAll(layout.Across, column => column.Index);
        bool IsTime(int column) =>
            column == table.DateColumn.Index || layout.HoldsTime(column) || across.Contains(column);

        int[] notTime = [.. Enumerable.Range(0, width).Where(column => !IsTime(column))];
        int[] keys = Array.FindAll(notTime, column => IsKey(table, column, lastColumn: notTime[^1]));
        int? unit = FindUnitColumn(table, notTime);
        if (layout.IsWide)
            return new ColumnRoles(notTime, keys, unit, across);

        bool HoldsValues(int column) =>
            !keys.Contains(column) && column != unit && !HeadingVocabulary.IsLabel(table.HeadingWords(column));

        // Some column must hold the values, whatever its heading.
        int[] values = Array.FindAll(notTime, HoldsValues);
        if (values.Length == 0 && keys.Length > 0)
            return new ColumnRoles(notTime, Keys: keys[..^1], unit, Values: keys[^1..]);
        return new ColumnRoles(notTime, keys, unit, values);
    }

    private static bool IsKey(DatedTable table, int column, int lastColumn)
    {
        // With no headings, what stands before the date names the station.
        int dateColumn = table.DateColumn.Index;
        if (!table.HasHeadings)
            return column < dateColumn && lastColumn > dateColumn;

        if (!HeadingVocabulary.IsKey(table.HeadingWords(column)))
            return false;
        if (column == lastColumn && table.FirstRowHasNumber(column))
            return false;
        return !HoldsRiverFlows(table, column);
    }

    // A column headed "river" or "gauge" may hold the river's name, or its flows.
    private static bool HoldsRiverFlows(DatedTable table, int column) =>
        table.Heading(column).ToLowerInvariant() is "river" or "gauge" or "gage"
        && column > table.DateColumn.Index
        && table.Lines.Take(RowsSampled).Any(line => NumberText.IsNumber(table.Cells.Split(line)[column]));

    private static int? FindUnitColumn(DatedTable table, int[] columns)
    {
        foreach (int column in columns)
        {
            if (HeadingVocabulary.NamesUnit(table.HeadingWords(column)) && !table.FirstRowHasNumber(column))
                return column;
        }

        return null;
    }
}
