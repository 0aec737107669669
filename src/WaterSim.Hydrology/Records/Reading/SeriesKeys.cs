using WaterSim.Core.Input;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// Separates a long table, in which a column says which station, trace or quantity each row belongs to.
/// </summary>
internal sealed class SeriesKeys
{
    private readonly Cells cells;
    private readonly DatedTable table;
    private readonly ObservationTime[] stamps;
    private readonly List<KeyColumn> keys;

    /// <param name="headed">Columns headed as stations are.</param>
    /// <param name="others">Those to try if dates still repeat.</param>
    public SeriesKeys(Cells cells, DatedTable table, ObservationTime[] stamps, int[] headed, int[] others)
    {
        (this.cells, this.table, this.stamps) = (cells, table, stamps);

        // A key that differs in every row, as an "id" may, only numbers the rows.
        keys = [.. headed.Select(Read).Where(key => key.Count > 1 && key.Count < stamps.Length)];

        // A few repeated dates are faults, which a column of flags must not explain away.
        const int MaxRowsPerRepeat = 10,
            MinRowsPerSeries = 2;
        if (others.Length == 0 || MaxRowsPerRepeat * Repeats(keys) < stamps.Length)
            return;

        var separating = others
            .Select(Read)
            .Where(key => MinRowsPerSeries * key.Count <= stamps.Length && Repeats([.. keys, key]) == 0);
        if (separating.MinBy(key => key.Count) is { } simplest)
            keys.Add(simplest);
    }

    public bool Uses(int column) => keys.Exists(key => key.Column == column);

    /// <param name="unitColumn">Negative if there is none.</param>
    /// <param name="told">The user's unit, which overrides any in the rows.</param>
    public IEnumerable<Readings> Split(Readings readings, int unitColumn, FlowUnit? told)
    {
        if (keys.Count == 0 && unitColumn < 0)
            return [readings];

        var groups = Groups();
        var byKey = keys.ConvertAll(Meanings);
        var units = groups.ConvertAll(group => new Caption("", unitColumn < 0 ? "" : UnitCell(unitColumn, group.Rows)));
        bool hasFlowUnit = units.Exists(unit => unit.IsFlow);
        return groups.Zip(units, (group, unit) =>
        {
            ColumnMeaning[] said =
            [
                .. keys.Zip(byKey, (key, meanings) => meanings.GetValueOrDefault(key.Labels[group.Rows[0]]))
                    .OfType<ColumnMeaning>(),
                new(hasFlowUnit && unit.IsOtherQuantity ? ColumnKind.Other : ColumnKind.Flow, unit.Unit),
            ];
            return readings with
            {
                Stamps = Array.ConvertAll(group.Rows, row => stamps[row]),
                Columns =
                [
                    .. readings.Columns.Select(column =>
                        said.Aggregate(column, Qualified) with
                        {
                            Name =
                                readings.Columns.Count == 1 && group.Name.Length > 0
                                    ? group.Name
                                    : $"{group.Name} {column.Name}".Trim(),
                            Values = SeriesStatistics.At(column.Values, group.Rows),
                        }
                    ),
                ],
            };
        });

        RecordColumn Qualified(RecordColumn column, ColumnMeaning meaning) =>
            column.Kind == ColumnKind.Other
                ? column
                : column with
                {
                    Kind = meaning.Kind > column.Kind ? meaning.Kind : column.Kind,
                    Unit = meaning.Kind == ColumnKind.Other ? null : told ?? meaning.Unit ?? column.Unit,
                    IsGuess = column.IsGuess || meaning.IsGuess,
                };
    }

    private static string NameOf(int row, List<KeyColumn> keys) =>
        keys is [var only] ? only.Labels[row] : string.Join(' ', keys.Select(key => key.Labels[row]));

    // The rows of each series, with its name. With no keys there is one, whose name is empty.
    private List<(string Name, int[] Rows)> Groups()
    {
        var groups = Enumerable
            .Range(0, stamps.Length)
            .GroupBy(row => NameOf(row, keys))
            .Select(group => group.ToArray())
            .ToList();
        if (groups.Count > Cells.MaxColumns)
            throw new InputException(
                cells.Sheet.Whole,
                $"The table has more than the limit of {Cells.MaxColumns:N0} series.",
                "Split it."
            );

        // One key is enough where the others only follow it, as a station's name follows its number.
        var naming = keys.Find(key => key.Count == groups.Count) is { } enough ? [enough] : keys;
        return groups.ConvertAll(rows => (NameOf(rows[0], naming), rows));
    }

    private string UnitCell(int column, int[] rows)
    {
        var written = rows.Select(row =>
                (stamps[row].Line, Text: cells.Split(stamps[row].Line, column + 1).Text(column))
            )
            .Where(cell => cell.Text.Length > 0)
            .DistinctBy(cell => cell.Text)
            .ToList();
        var known = written
            .Where(cell => UnitFinder.InCell(cell.Text) is not null)
            .DistinctBy(cell => UnitFinder.InCell(cell.Text))
            .ToList();
        if (known is [var first, var second, ..])
        {
            throw new InputException(
                cells.Split(second.Line).At(column),
                $"This row is in {second.Text}, but its series is in {first.Text} on line {cells.Sheet.NumberOf(first.Line)}.",
                "Convert the rows to one unit."
            );
        }

        return known.Concat(written).Select(cell => cell.Text).FirstOrDefault("");
    }

    private int Repeats(List<KeyColumn> by) =>
        stamps.Length - stamps.Select((stamp, row) => (stamp.Day, stamp.Time, NameOf(row, by))).Distinct().Count();

    private KeyColumn Read(int column)
    {
        // "trace 2" says more than "2".
        string heading = table.Heading(column);
        string Label(string text) =>
            text.Length <= 4 && NumberText.IsNumber(text) && heading.Length > 0 ? $"{heading} {text}" : text;
        string[] labels = Array.ConvertAll(stamps, stamp => Label(cells.Split(stamp.Line, column + 1).Text(column)));
        return new KeyColumn(column, labels, labels.Distinct().Count());
    }

    // A key's labels are judged as they would be if they headed columns. Stations' names are not judged, since they may
    // hold any word.
    private Dictionary<string, ColumnMeaning> Meanings(KeyColumn key)
    {
        string[] heading = Vocabulary.Words(table.Heading(key.Column)),
            labels = [.. key.Labels.Distinct()];
        if (heading.Length == 0 || Vocabulary.NamesStation(heading) || Vocabulary.NamesUnit(heading))
            return [];

        string[] preamble = Vocabulary.Words(string.Join(' ', table.Preamble));
        var captions = Array.ConvertAll(labels, label => new Caption(Explained(label, preamble)));
        return labels
            .Zip(ColumnMeanings.Of(captions, Array.ConvertAll(labels, _ => Array.Empty<double>()), null))
            .ToDictionary();
    }

    // A title may explain a code in the few words before it, as in "Water Level (m) (PARAM = 2)".
    private static string Explained(string label, string[] preamble)
    {
        const int Reach = 4;
        int at = NumberText.HasDigit(label) ? preamble.AsSpan().IndexOf(Vocabulary.Words(label)) : -1;
        return at < 0 ? label : string.Join(' ', preamble[Math.Max(0, at - Reach)..at].Where(word => word.Length > 2));
    }

    /// <param name="Labels">One for each stamp.</param>
    /// <param name="Count">Of different labels.</param>
    private sealed record KeyColumn(int Column, string[] Labels, int Count);
}
