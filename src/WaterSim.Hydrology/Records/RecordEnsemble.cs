using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Hydrology.Records;

/// <summary>The traces of a record. Each is a plain record, and all have the same step and sites.</summary>
/// <param name="Traces">A record that is no ensemble is its only trace.</param>
internal sealed record RecordEnsemble(IReadOnlyList<FlowRecord> Traces)
{
    // Traces are laid so far apart that no model sees one as going on from another. Seasonal models look two years back
    // at most, but an annual one may remember for longer.
    private const int YearsBetweenSeasonalTraces = 2;
    private const int YearsBetweenAnnualTraces = 20;

    private const int MaxRemarks = 20;

    public IReadOnlyList<string> Notes => Remarks(trace => trace.Notes);

    public IReadOnlyList<string> Warnings => Remarks(trace => trace.Warnings);

    /// <summary>
    /// Traces are in the order of their numbers, or else in that of the file. Each covers the steps at which it has
    /// rows. A column that belongs to no trace is in all of them.
    /// </summary>
    public static RecordEnsemble Of(FlowRecord record)
    {
        var byLabel = record.Columns.ToLookup(column => column.Trace?.Label);
        List<string> labels = [.. byLabel.Select(columns => columns.Key).OfType<string>()];
        if (labels.Count == 0)
            return new RecordEnsemble([record]);
        if (labels.TrueForAll(label => NumberIn(label) is not null))
            labels = [.. labels.OrderBy(NumberIn)];

        RecordColumn[] sites = [.. record.Columns.DistinctBy(column => column.Site)];
        var shared = byLabel[null].ToDictionary(column => column.Name);
        return new RecordEnsemble(labels.ConvertAll(label => TraceOf(record, sites, [.. byLabel[label]], shared)));
    }

    /// <summary>The ensemble with the same change made to each trace.</summary>
    public RecordEnsemble WithEachTrace(Func<FlowRecord, FlowRecord> change) => new([.. Traces.Select(change)]);

    /// <summary>
    /// One record to fit a model to, with the traces end to end, each in its own seasons and with a gap after it.
    /// </summary>
    /// <exception cref="InputException">It would be too long.</exception>
    public FlowRecord Pooled(Location where)
    {
        var first = Traces[0];
        if (Traces.Count == 1)
            return first;

        long[] offsets = Offsets();
        long length = offsets[^1] + Traces[^1].Length;
        if (length * first.Columns.Count > RecordReader.MaxValues)
        {
            throw new InputException(
                where,
                $"End to end, the traces would pass the limit of {RecordReader.MaxValues:N0} values.",
                "Use fewer traces or sites, or a longer step."
            );
        }

        RecordColumn EndToEnd(RecordColumn column, int site)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, (int)length)];
            for (int i = 0; i < Traces.Count; i++)
                Traces[i].Columns[site].Values.CopyTo(values, offsets[i]);
            return column with { Values = values, Rows = Range.All };
        }

        string note =
            $"The {Traces.Count:N0} traces are pooled, as separate samples of one river. "
            + "Charts show them end to end, under years that only count on.";
        return new FlowRecord(first.Calendar, [.. first.Columns.Select(EndToEnd)])
        {
            Pooling = new Pooling(Traces.Count, Traces.Sum(trace => trace.Length), first.Period),
            Notes = [.. Notes, note],
            Warnings = Warnings,
        };
    }

    // The number that ends a label, as in "trace 12"; null if none does.
    private static int? NumberIn(string label) =>
        int.TryParse(label.AsSpan(^NumberText.TrailingDigits(label)), out int number) ? number : null;

    private static FlowRecord TraceOf(
        FlowRecord record,
        RecordColumn[] sites,
        RecordColumn[] own,
        Dictionary<string, RecordColumn> shared
    )
    {
        var columns = new RecordColumn[sites.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            // Every trace nearly always has every site, in the same order.
            string name = sites[i].Site;
            var column = i < own.Length && own[i].Site == name ? own[i] : Find(name, own, shared);
            column ??= sites[i] with { Values = [.. Enumerable.Repeat(double.NaN, record.Length)] };
            columns[i] = column with { Name = name, Trace = null };
        }

        var trace = record with { Columns = columns };
        int first = own.Min(column => column.Rows.Start.GetOffset(column.Values.Length));
        int end = own.Max(column => column.Rows.End.GetOffset(column.Values.Length));
        bool hasDate = record.Calendar[first].Year <= DateOnly.MaxValue.Year;
        return end - first < record.Length && hasDate ? trace.Slice(first, end - first) : trace;
    }

    private static RecordColumn? Find(string site, RecordColumn[] own, Dictionary<string, RecordColumn> shared) =>
        Array.Find(own, column => column.Site == site) ?? shared.GetValueOrDefault(site);

    private string[] Remarks(Func<FlowRecord, IReadOnlyList<string>> of)
    {
        var ofOthers = Traces.Skip(1).SelectMany(of).Except(of(Traces[0]));
        return [.. of(Traces[0]), .. ofOthers.Take(MaxRemarks)];
    }

    // The step of the first trace's calendar at which each trace begins.
    private long[] Offsets()
    {
        var calendar = Traces[0].Calendar;
        int yearsBetween = calendar.Step == TimeStep.Year ? YearsBetweenAnnualTraces : YearsBetweenSeasonalTraces;
        long[] offsets = new long[Traces.Count];
        for (int i = 1; i < offsets.Length; i++)
        {
            long lastYear = calendar[offsets[i - 1] + Traces[i - 1].Length - 1].Year;
            long offset = calendar.StepOfDay(Gregorian.DayNumber(lastYear + yearsBetween + 1, 1, 1));
            while (calendar[offset].Season != Traces[i].Calendar[0].Season)
                offset++;
            offsets[i] = offset;
        }

        return offsets;
    }
}
