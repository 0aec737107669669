using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>A column that gives the unit of each row.</summary>
/// <param name="lineOf">The line of each row.</param>
internal sealed class UnitColumn(DatedTable table, int index, IndexList allRows, Func<int, int> lineOf)
{
    // A column with more than this many texts holds something else.
    private const int MaxUnits = 100;

    private List<RowGroup> All => field ??= WrittenIn(allRows);

    /// <summary>The unit that all the rows give; null if they differ, so that each series must find its own.</summary>
    public FlowUnit? CommonUnit() => All.Count == 1 ? UnitFinder.InCell(All[0].Texts[0]) : null;

    /// <summary>What the rows of one series give: their unit of flow, or else the first text of any kind.</summary>
    /// <exception cref="InputException">They give two units of flow.</exception>
    public string TextOfSeries(IndexList rows)
    {
        if (All.Count == 1 && All[0].Rows.Count == allRows.Count)
            return All[0].Texts[0];

        var written = WrittenIn(rows);
        var flowUnits = written
            .Where(group => UnitFinder.InCell(group.Texts[0]) is not null)
            .DistinctBy(group => UnitFinder.InCell(group.Texts[0]))
            .ToList();
        if (flowUnits.Count > 1)
        {
            var first = flowUnits[0];
            var second = flowUnits[1];
            int firstNumber = table.Cells.Sheet.NumberOf(lineOf(first.Rows[0]));
            throw new InputException(
                table.Cells.Split(lineOf(second.Rows[0])).At(index),
                $"This row is in {second.Texts[0]}, but its series is in {first.Texts[0]} on line {firstNumber}.",
                "Convert the rows to one unit."
            );
        }

        return flowUnits.Concat(written).FirstOrDefault()?.Texts[0] ?? "";
    }

    private List<RowGroup> WrittenIn(IndexList rows) =>
        RowGroup.Of(table, rows, lineOf, [index], MaxUnits).FindAll(group => group.Texts[0].Length > 0);
}
