using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records;

/// <summary>Observed series at regular steps.</summary>
internal sealed record FlowRecord(StepCalendar Calendar, IReadOnlyList<RecordColumn> Columns)
{
    public TimeStep Step => Calendar.Step;

    public int Length => Columns[0].Values.Length;

    /// <summary>What was decided, skipped or changed on the way from the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those decisions that may be wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null unless it holds an ensemble's traces end to end.</summary>
    public Pooling? Pooling { get; init; }

    /// <summary>Its steps, without those that only keep pooled traces apart.</summary>
    public int StepsObserved => Pooling?.Steps ?? Length;

    /// <summary>Such as "1871-1970" or "1915-01 to 1976-12".</summary>
    public string Period
    {
        get
        {
            if (Pooling is { } pooling)
                return $"{pooling.Traces:N0} traces, the first of {pooling.Period}";
            return Step == TimeStep.Year ? $"{Date(0)}-{Date(Length - 1)}" : $"{Date(0)} to {Date(Length - 1)}";
        }
    }

    /// <summary>A step's date, no finer than the step.</summary>
    public string Date(int step)
    {
        var date = Calendar[step];
        return Step switch
        {
            TimeStep.Year => $"{date.Year:0000}",
            TimeStep.Month => $"{date.Year:0000}-{date.Month:00}",
            TimeStep.Week or TimeStep.Day => date.ToString(),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>Whether a column's rows add up over time, as volumes and depths do. Rates and levels average.</summary>
    public bool AddsUp(RecordColumn column) => column.Quantity.AddsUp(column.Unit, Step);

    /// <summary>The columns that were taken as sites, with a word on each such choice that was a guess.</summary>
    public FlowRecord OnlyFlows()
    {
        const string Option = "\"sites\" (--site)";
        RecordColumn[] flows = [.. Columns.Where(column => column.Kind == ColumnKind.Flow)];
        var others = Columns.Where(column => column.Kind != ColumnKind.Flow);
        var record = this with { Columns = flows };

        if (NamesOfGuesses(flows) is { } taken)
        {
            record = record.WithNote(
                $"Taken as sites, though no heading says that they are flows: {taken}. "
                    + $"If one is a level, a count or the like, choose with {Option}."
            );
        }

        if (NamesOfGuesses(others) is { } leftOut)
        {
            record = record.WithWarning(
                $"Left out, because no heading says that they are flows: {leftOut}. "
                    + $"If they are, list all the columns to use with {Option}."
            );
        }

        return record;
    }

    /// <summary>The names of the columns that a part of this record lacks.</summary>
    public string[] NamesOutside(FlowRecord part) =>
        [.. Columns.Select(column => column.Site).Except(part.Columns.Select(column => column.Site))];

    /// <summary>
    /// The columns that some names stand for, in the record's order. A site's name stands for all its traces, and a
    /// trace's own name for that trace, as a site by itself.
    /// </summary>
    public IEnumerable<RecordColumn> ColumnsNamed(IReadOnlySet<string> names)
    {
        foreach (var column in Columns)
        {
            if (names.Contains(column.Name))
                yield return column with
                {
                    Trace = null,
                };
            if (column.Trace is { } trace && trace.Site != column.Name && names.Contains(trace.Site))
                yield return column;
        }
    }

    /// <summary>Every name that <see cref="ColumnsNamed"/> knows, those of sites first.</summary>
    public IEnumerable<string> Names() =>
        Columns.Select(column => column.Site).Union(Columns.Select(column => column.Name));

    public FlowRecord WithNote(string note) => this with { Notes = [.. Notes, note] };

    public FlowRecord WithWarning(string warning) => this with { Warnings = [.. Warnings, warning] };

    /// <summary>The record with the same change made to each column.</summary>
    public FlowRecord WithEachColumn(Func<RecordColumn, RecordColumn> change) =>
        this with
        {
            Columns = [.. Columns.Select(change)],
        };

    public FlowRecord Slice(int first, int length)
    {
        var steps = first..(first + length);
        var sliced = WithEachColumn(column => column with { Values = column.Values[steps], Rows = Range.All });
        return sliced with { Calendar = new StepCalendar(Step, Calendar.FirstDay(first)) };
    }

    /// <summary>The record with its flows in another unit, by each step's true length.</summary>
    /// <exception cref="InputException">A flow's own unit is not known.</exception>
    public FlowRecord ConvertedTo(FlowUnit target, Location where) =>
        WithEachColumn(column => Converted(column, target, where));

    /// <summary>The record by whole longer steps. One that lacks any of its days is missing.</summary>
    /// <param name="firstMonth">Of a year.</param>
    public FlowRecord Aggregate(TimeStep step, int firstMonth = 1)
    {
        var aggregation = new Aggregation(Calendar, Length, step, firstMonth);
        var aggregated = WithEachColumn(column => Aggregated(column, aggregation));
        return aggregated with { Calendar = aggregation.Calendar };
    }

    // Null if no column's kind is a guess.
    private static string? NamesOfGuesses(IEnumerable<RecordColumn> columns)
    {
        const int MaxNamed = 4;
        string[] names = [.. columns.Where(column => column.IsGuess).Select(column => $"\"{column.Site}\"").Distinct()];
        if (names.Length == 0)
            return null;

        string more = names.Length > MaxNamed ? $" and {names.Length - MaxNamed:N0} more" : "";
        return string.Join(", ", names.Take(MaxNamed)) + more;
    }

    private RecordColumn Converted(RecordColumn column, FlowUnit target, Location where)
    {
        if (!column.Quantity.IsFlow)
            return column;
        if (column.Unit is not { } unit)
        {
            throw new InputException(
                where,
                $"\"{column.Name}\" cannot be converted, because the file does not state its unit.",
                "Give it with --unit."
            );
        }

        double[] values = [.. column.Values.Select((value, t) => value * unit.FactorTo(target, Step, Calendar[t]))];
        return column with { Unit = target, Values = values };
    }

    private RecordColumn Aggregated(RecordColumn column, Aggregation aggregation)
    {
        bool addsUp = AddsUp(column);
        return column with
        {
            Values = aggregation.Apply(column.Values, addsUp, column.Quantity.PeriodOf(column.Unit)),
            Unit = addsUp ? column.Unit?.Volume : column.Unit,
            Quantity = addsUp ? column.Quantity.AsTotals() : column.Quantity,
            Rows = Range.All,
        };
    }
}
