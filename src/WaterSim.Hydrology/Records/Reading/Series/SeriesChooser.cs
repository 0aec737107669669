using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>Chooses which of a table's columns of numbers are series, and gives each its name, kind and unit.</summary>
internal sealed class SeriesChooser(DatedTable table, ReadOptions options, ReadingNotes notes)
{
    private const int MinRowsToCount = 13;

    /// <exception cref="InputException">A flow has a damaged number.</exception>
    public RecordColumn[] Choose(ValueColumn[] columns, UnitColumn? unitColumn)
    {
        var kept = Array.FindAll(columns, column => column.Numbers > column.DamagedNumbers && !IsRowNumber(column));
        if (kept.Length == 0 && columns.Length > 0)
            columns[0].RefuseDamagedNumber();

        kept = WithoutUnheadedConstants(kept);
        if (!options.KeepsCodes)
        {
            foreach (var column in kept)
                column.BlankMissingCodes(NameOf(column, kept), notes);
        }

        return Classified(Array.FindAll(kept, column => column.Numbers > 0), unitColumn);
    }

    // It takes two signs of three: the heading, a place before the date, and counting the rows.
    private bool IsRowNumber(ValueColumn column)
    {
        if (column.IsWholeWideTable)
            return false;

        bool isBeforeDate = column.Index < table.DateColumn.Index;
        bool countsRows = CountsRows(column.Values);
        if (HasHeadingOfRowNumbers(column.Index, isBeforeDate))
            return isBeforeDate || countsRows;
        return isBeforeDate && countsRows;
    }

    // In a table with no headings at all, the lack of one is a sign only before the date.
    private bool HasHeadingOfRowNumbers(int column, bool isBeforeDate) =>
        (table.HasHeadings || isBeforeDate) && HeadingVocabulary.IsRowNumber(table.HeadingWords(column));

    private static bool CountsRows(double[] values) =>
        values.Length >= MinRowsToCount && values[0] is 0 or 1 && values[^1] == values[0] + values.Length - 1;

    // A constant with no heading is a code, unless the table has nothing else.
    private ValueColumn[] WithoutUnheadedConstants(ValueColumn[] columns)
    {
        if (columns.Length < 2)
            return columns;

        bool IsSeries(ValueColumn column) =>
            table.Heading(column.Index).Length > 0 || SeriesStatistics.Varies(column.Values);
        var series = Array.FindAll(columns, IsSeries);
        return series.Length > 0 ? series : columns[..1];
    }

    private string NameOf(ValueColumn column, ValueColumn[] all)
    {
        string heading = table.Heading(column.Index);
        if (heading.Length > 0)
            return heading;
        return all.Length > 1
            ? $"{RecordColumn.DefaultName}{Array.IndexOf(all, column) + 1}"
            : RecordColumn.DefaultName;
    }

    private RecordColumn[] Classified(ValueColumn[] columns, UnitColumn? unitColumn)
    {
        var captions = Array.ConvertAll(columns, column => table.Caption(column.Index));
        double[][] values = Array.ConvertAll(columns, column => column.Values);
        var meanings = ColumnClassifier.Classify(captions, values, TableUnit(columns, unitColumn));

        var series = new RecordColumn[columns.Length];
        for (int i = 0; i < series.Length; i++)
        {
            var meaning = meanings[i];
            if (meaning.Kind == ColumnKind.Flow)
                columns[i].RefuseDamagedNumber();
            series[i] = new RecordColumn(NameOf(columns[i], columns), values[i])
            {
                Kind = meaning.Kind,
                Unit = UnitOf(meaning),
                UnitCell = table.Units.ElementAtOrDefault(columns[i].Index) ?? "",
                IsGuess = meaning.IsGuess,
            };
        }

        return WithTraces(series);
    }

    // An ensemble may have a column for each trace.
    private static RecordColumn[] WithTraces(RecordColumn[] series)
    {
        static bool IsTrace(RecordColumn column) => HeadingVocabulary.NamesOneTrace(Words.Of(column.Name));
        static RecordColumn AsTrace(RecordColumn column) =>
            column with
            {
                Trace = new TraceOfSite(RecordColumn.DefaultName, column.Name),
                IsGuess = false,
            };

        if (series.Count(IsTrace) < 2)
            return series;
        return Array.ConvertAll(series, column => IsTrace(column) ? AsTrace(column) : column);
    }

    private FlowUnit? TableUnit(ValueColumn[] columns, UnitColumn? unitColumn)
    {
        if (unitColumn?.CommonUnit() is { } inRows)
            return inRows;

        // A unit in one column's heading says nothing of the next column, but all those of a wide table are one series.
        bool isWide = Array.Exists(columns, column => column.IsWholeWideTable);
        List<string> lines = isWide ? [.. table.Preamble, .. table.Headings, .. table.Units] : table.Preamble;
        return UnitFinder.InPreamble(lines);
    }

    // For flows, the user's unit overrides the file's.
    private FlowUnit? UnitOf(ColumnMeaning meaning)
    {
        if (meaning.Kind == ColumnKind.Other || options.Unit is not { } given)
            return meaning.Unit;

        if (meaning.Unit is { } stated && !Agree(stated, given))
            notes.Warn($"The file gives its flows in {stated}, but they were read as {given}, as \"unit\" says.");
        return given;
    }

    private static bool Agree(FlowUnit stated, FlowUnit given) =>
        stated.CubicMetresADay == given.CubicMetresADay || stated.Volume == given;
}
