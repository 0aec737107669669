using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>A column that gives the unit of each row.</summary>
internal sealed class UnitColumn(Cells cells, int index)
{
    /// <summary>The unit that all the lines give; null if they differ, so that each series must find its own.</summary>
    public FlowUnit? CommonUnit(List<int> lines)
    {
        string[] texts = [.. lines.Select(line => cells.TextAt(line, index)).Where(text => text.Length > 0).Distinct()];
        return texts.Length == 1 ? UnitFinder.InCell(texts[0]) : null;
    }

    /// <summary>What the lines of one series give: their unit of flow, or else the first text of any kind.</summary>
    /// <exception cref="InputException">They give two units of flow.</exception>
    public string TextOfSeries(IEnumerable<int> lines)
    {
        var written = lines
            .Select(line => (Line: line, Text: cells.TextAt(line, index)))
            .Where(cell => cell.Text.Length > 0)
            .DistinctBy(cell => cell.Text)
            .ToList();
        var flowUnits = written
            .Where(cell => UnitFinder.InCell(cell.Text) is not null)
            .DistinctBy(cell => UnitFinder.InCell(cell.Text))
            .ToList();
        if (flowUnits.Count > 1)
        {
            var first = flowUnits[0];
            var second = flowUnits[1];
            int firstNumber = cells.Sheet.NumberOf(first.Line);
            throw new InputException(
                cells.Split(second.Line).At(index),
                $"This row is in {second.Text}, but its series is in {first.Text} on line {firstNumber}.",
                "Convert the rows to one unit."
            );
        }

        if (flowUnits.Count == 1)
            return flowUnits[0].Text;
        return written.Count > 0 ? written[0].Text : "";
    }
}
