using System.Buffers;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>The rows of a table that say the same in some columns.</summary>
/// <param name="Texts">What they say in each.</param>
internal sealed record RowGroup(string[] Texts, IndexList Rows)
{
    /// <summary>In the order of their first rows. It stops at the first group past the limit.</summary>
    /// <param name="lineOf">The line of each row.</param>
    public static List<RowGroup> Of(DatedTable table, IndexList rows, Func<int, int> lineOf, int[] columns, int limit)
    {
        if (columns.Length == 0)
            return [new RowGroup([], rows)];

        List<RowGroup> groups = [];
        var byKey = new Dictionary<string, RowGroup>().GetAlternateLookup<ReadOnlySpan<char>>();
        var key = new ArrayBufferWriter<char>();
        var cells = table.Cells;
        int cellsNeeded = columns.Max() + 1;
        foreach (int row in rows)
        {
            cells.Split(lineOf(row), cellsNeeded);
            key.ResetWrittenCount();
            foreach (int column in columns)
            {
                key.Write(cells[column]);
                key.Write("\n");
            }

            if (!byKey.TryGetValue(key.WrittenSpan, out var group))
            {
                group = new RowGroup(Array.ConvertAll(columns, cells.Text), []);
                byKey[key.WrittenSpan] = group;
                groups.Add(group);
            }

            group.Rows.Add(row);
            if (groups.Count > limit)
                break;
        }

        return groups;
    }
}
