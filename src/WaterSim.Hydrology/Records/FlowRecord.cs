using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records;

internal enum ColumnKind
{
    /// <summary>A river's flow.</summary>
    Flow,

    /// <summary>Measured as flows are, but no site: a reservoir's release, a day's peak.</summary>
    OtherFlow,

    /// <summary>A level, a storage, the weather. Never summed or converted.</summary>
    Other,
}

/// <summary>Observed series at regular steps.</summary>
internal sealed record FlowRecord(StepCalendar Calendar, IReadOnlyList<RecordColumn> Columns)
{
    public TimeStep Step => Calendar.Step;

    public int Length => Columns[0].Values.Length;

    /// <summary>What was decided, skipped or changed on the way from the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those decisions that may be wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Such as "1871-1970" or "1915-01 to 1976-12".</summary>
    public string Period =>
        Step == TimeStep.Year ? $"{Date(0)}-{Date(Length - 1)}" : $"{Date(0)} to {Date(Length - 1)}";

    /// <summary>A step's date, no finer than the step.</summary>
    public string Date(int step) =>
        Calendar[step].ToString()[
            ..^(
                Step == TimeStep.Year ? 6
                : Step == TimeStep.Month ? 3
                : 0
            )
        ];

    /// <summary>
    /// Whether a column holds volumes, which add up over time, and not rates or levels, which average.
    /// </summary>
    public bool Adds(RecordColumn column) =>
        column.Kind != ColumnKind.Other && column.Unit is { } unit && (!unit.IsRate || unit.Period == Step);

    /// <summary>The columns that were taken as sites, with a word on each such choice that was a guess.</summary>
    public FlowRecord Flows()
    {
        const int MaxNamed = 4;
        const string Option = "\"sites\" (--site)";
        string[] Guesses(bool areFlows, Func<string, string> sentence) =>
            Columns
                .Where(column => column.IsGuess && areFlows == (column.Kind == ColumnKind.Flow))
                .Select(column => $"\"{column.Name}\"")
                .ToList()
                is [_, ..] names
                ?
                [
                    sentence(
                        string.Join(", ", names.Take(MaxNamed))
                            + (names.Count > MaxNamed ? $" and {names.Count - MaxNamed:N0} more" : "")
                    ),
                ]
                : [];

        return this with
        {
            Columns = [.. Columns.Where(column => column.Kind == ColumnKind.Flow)],
            Notes =
            [
                .. Notes,
                .. Guesses(true, names =>
                    $"Taken as sites, though no heading says that they are flows: {names}. If one is a level, a count or the like, choose with {Option}."
                ),
            ],
            Warnings =
            [
                .. Warnings,
                .. Guesses(false, names =>
                    $"Left out, because no heading says that they are flows: {names}. If they are, list all the columns to use with {Option}."
                ),
            ],
        };
    }

    /// <summary>The names of the columns that a part of this record lacks.</summary>
    public string[] NamesOutside(FlowRecord part) =>
        [.. Columns.Select(column => column.Name).Except(part.Columns.Select(column => column.Name))];

    public FlowRecord Slice(int first, int length) =>
        this with
        {
            Calendar = new StepCalendar(Step, Calendar.FirstDay(first)),
            Columns =
            [
                .. Columns.Select(column =>
                    column with
                    {
                        Values = column.Values[first..(first + length)],
                        Rows = Range.All,
                    }
                ),
            ],
        };

    /// <summary>The record in another unit, by each step's true length.</summary>
    /// <exception cref="InputException">A column's own unit is not known.</exception>
    public FlowRecord In(FlowUnit target, Location where)
    {
        RecordColumn Converted(RecordColumn column) =>
            column.Unit is { } unit
                ? column with
                {
                    Unit = target,
                    Values =
                    [
                        .. column.Values.Select((value, t) => value * unit.FactorTo(target, Step, Calendar[t].Days)),
                    ],
                }
                : throw new InputException(
                    where,
                    $"\"{column.Name}\" cannot be converted, because the file does not state its unit.",
                    "Give it with --unit."
                );
        return this with { Columns = [.. Columns.Select(Converted)] };
    }

    /// <summary>The record by whole longer steps. One that lacks any of its days is missing.</summary>
    /// <param name="firstMonth">Of a year.</param>
    public FlowRecord Aggregate(TimeStep step, int firstMonth = 1)
    {
        var aggregation = new Aggregation(Calendar, Length, step, firstMonth);
        RecordColumn Aggregated(RecordColumn column) =>
            column with
            {
                Values = aggregation.Apply(column.Values, Adds(column)),
                Unit = Adds(column) ? column.Unit!.Volume : column.Unit,
                Rows = Range.All,
            };
        return this with { Calendar = aggregation.Calendar, Columns = [.. Columns.Select(Aggregated)] };
    }
}
