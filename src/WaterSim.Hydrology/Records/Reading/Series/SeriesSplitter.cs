using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// Makes a series of each group of a long table's rows, with the name and meaning that its keys give.
/// </summary>
/// <param name="givenUnit">The user's, which overrides any in the rows.</param>
internal sealed class SeriesSplitter(DatedTable table, SeriesKeys keys, UnitColumn? unitColumn, FlowUnit? givenUnit)
{
    private readonly List<KeyColumn> columns = keys.Columns;
    private readonly List<RowGroup> groups = keys.Groups;

    /// <exception cref="InputException">A series changes its unit.</exception>
    public List<Readings> Split(Readings whole)
    {
        if (columns.Count == 0 && unitColumn is null)
            return [whole];

        // Each of these keys is given by its place among the keys.
        int[] all = [.. Enumerable.Range(0, columns.Count)];
        int[] traceKeys = Array.FindAll(all, key => columns[key].NumbersTraces);
        int[] siteKeys = EnoughToName([.. all.Except(traceKeys)]);
        int[] namingKeys = EnoughToName(all);

        var meaningsByKey = columns.ConvertAll(key => key.Meanings(table));
        var unitMeanings = unitColumn is null ? null : MeaningsOfUnits(unitColumn);

        List<Readings> series = new(groups.Count);
        foreach (var (i, group) in groups.Index())
        {
            var labels = new Labels(Label(group, namingKeys), Label(group, siteKeys), Label(group, traceKeys));
            var parts = new RecordColumn[whole.Columns.Length];
            for (int c = 0; c < parts.Length; c++)
            {
                parts[c] = Named(whole.Columns[c], labels, isLone: parts.Length == 1);
                for (int key = 0; key < columns.Count; key++)
                    parts[c] = Qualified(parts[c], meaningsByKey[key].GetValueOrDefault(group.Texts[key]));
                parts[c] = Qualified(parts[c], unitMeanings?[i]);
            }

            series.Add(new Readings(whole.Times, group.Rows, parts));
        }

        return series;
    }

    // The rows' label replaces the name of a lone column, and goes before those of several.
    private static string NameOf(RecordColumn column, string label, bool isLone)
    {
        if (label.Length == 0)
            return column.Name;
        return isLone ? label : $"{label} {column.Name}";
    }

    private static RecordColumn Named(RecordColumn column, Labels labels, bool isLone)
    {
        // Where each trace has a column of its own, the keys say only whose it is.
        var trace = column.Trace;
        if (labels.Trace.Length > 0)
            trace = new TraceOfSite(NameOf(column, labels.Site, isLone), labels.Trace);
        else if (trace is not null && labels.Site.Length > 0)
            trace = trace with { Site = labels.Site };
        return column with { Name = NameOf(column, labels.Whole, isLone), Trace = trace };
    }

    // One key is enough where the others only follow it, as a station's name follows its number.
    private int[] EnoughToName(int[] someKeys)
    {
        if (someKeys.Length < 2)
            return someKeys;

        int names = groups.DistinctBy(group => Label(group, someKeys)).Count();
        int enough = Array.FindIndex(someKeys, key => columns[key].Groups.Count == names);
        return enough < 0 ? someKeys : [someKeys[enough]];
    }

    private string Label(RowGroup group, int[] someKeys)
    {
        string label = "";
        foreach (int key in someKeys)
        {
            string part = columns[key].LabelOf(group.Texts[key]);
            label = key == someKeys[0] ? part : $"{label} {part}";
        }

        return label;
    }

    // What a row's labels say of its values can make them less like a flow than their heading does, but never more.
    private RecordColumn Qualified(RecordColumn column, ColumnMeaning? meaning)
    {
        if (meaning is null || column.Kind == ColumnKind.Other)
            return column;
        return column with
        {
            Kind = meaning.Kind > column.Kind ? meaning.Kind : column.Kind,
            Unit = meaning.Kind == ColumnKind.Other ? null : givenUnit ?? meaning.Unit ?? column.Unit,
            IsGuess = column.IsGuess || meaning.IsGuess,
        };
    }

    // A series in metres, say, is another quantity only if some other series has a unit of flow.
    private List<ColumnMeaning> MeaningsOfUnits(UnitColumn units)
    {
        var texts = groups.ConvertAll(group => units.TextOfSeries(group.Rows));
        var captions = texts.Distinct().ToDictionary(text => text, text => new Caption(text: "", text));

        bool someAreFlows = captions.Values.Any(caption => caption.IsFlow);
        ColumnKind KindOf(Caption caption) =>
            someAreFlows && caption.IsOtherQuantity ? ColumnKind.Other : ColumnKind.Flow;

        return texts.ConvertAll(text => new ColumnMeaning(KindOf(captions[text]), captions[text].Unit));
    }

    /// <summary>What a group is called by all its keys, by those of its site, and by those of its trace.</summary>
    private readonly record struct Labels(string Whole, string Site, string Trace);
}
