using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records;

/// <summary>Cuts a record down to the period and step that are wanted, and notes what that changed.</summary>
internal sealed record RecordSelection
{
    /// <summary>Steps that begin before this day are left out.</summary>
    public DateOnly? From { get; init; }

    /// <summary>Steps that begin after this day are left out.</summary>
    public DateOnly? Until { get; init; }

    public TimeStep? Step { get; init; }

    /// <summary>The first month of a year that is made from shorter steps.</summary>
    public int YearStart { get; init; } = 1;

    public FillMethod? Fill { get; init; }

    /// <summary>Whether to drop the ends where some column has no values yet, or none any more.</summary>
    public bool Trim { get; init; } = true;

    /// <exception cref="InputException">Nothing is left, or the step is shorter than the record's.</exception>
    public FlowRecord Apply(FlowRecord record, Location where)
    {
        record = WithinPeriod(record, where);
        record = Trimmed(record, where);
        if (Fill is { } method)
            record = Filled(record, method);

        if (IgnoresYearStart(record))
        {
            record = record.WithWarning(
                "\"year_start\" has no effect, because no years are made from shorter steps. "
                    + "The file's own years begin in \"first_month\"."
            );
        }

        if (Step is { } step && step != record.Step)
            record = Trimmed(Aggregated(record, step, where), where);
        return record;
    }

    private static FlowRecord Filled(FlowRecord record, FillMethod method)
    {
        // A level does not fall to 0 when the river is dry.
        FillMethod MethodFor(RecordColumn column) =>
            method == FillMethod.Zero && !column.Quantity.IsAmount ? FillMethod.Linear : method;

        List<string> notes = [.. record.Notes];
        foreach (var column in record.Columns)
        {
            if (Gaps.Describe(record, column) is { } gaps)
                notes.Add($"\"{column.Name}\" was filled by {Gaps.MethodNames[(int)MethodFor(column)]}: {gaps}.");
        }

        var filled = record.WithEachColumn(column => Gaps.Fill(column, record.Calendar, MethodFor(column)));
        return filled with { Notes = notes };
    }

    private static string DescribeAggregates(FlowRecord record)
    {
        if (record.Columns.All(record.AddsUp))
            return "totals";
        return record.Columns.Any(record.AddsUp) ? "totals of volumes and depths, and means of the rest" : "means";
    }

    private bool IgnoresYearStart(FlowRecord record)
    {
        bool makesYears = Step == TimeStep.Year && record.Step != TimeStep.Year;
        bool hasSuchYears = record.Step == TimeStep.Year && record.Calendar.Start.Month == YearStart;
        return YearStart != 1 && !makesYears && !hasSuchYears;
    }

    private FlowRecord WithinPeriod(FlowRecord record, Location where)
    {
        if (From is null && Until is null)
            return record;

        long first = 0;
        if (From is { DayNumber: > 0 } from)
        {
            long lastLeftOut = record.Calendar.StepOfDay(from.DayNumber - 1);
            first = Math.Max(0, lastLeftOut + 1);
        }

        long end = record.Length;
        if (Until is { } until)
            end = Math.Min(end, record.Calendar.StepOf(until) + 1);

        if (first >= end)
        {
            throw new InputException(
                where,
                $"The record covers {record.Period}, and none of it is in the period asked for.",
                "Change \"from\" and \"until\"."
            );
        }

        return record.Slice((int)first, (int)(end - first));
    }

    private FlowRecord Trimmed(FlowRecord record, Location where)
    {
        if (!Trim)
            return record;

        int first = 0;
        int last = record.Length - 1;
        foreach (var column in record.Columns)
        {
            first = Math.Max(first, Array.FindIndex(column.Values, double.IsFinite));
            last = Math.Min(last, Array.FindLastIndex(column.Values, double.IsFinite));
            if (last < first)
            {
                string shared = record.Columns.Count > 1 ? " where the other sites have theirs" : "";
                throw new InputException(
                    where,
                    $"\"{column.Name}\" has no complete {record.Step.Name()}{shared}.",
                    $"Choose other sites. {Gaps.Advice}"
                );
            }
        }

        int length = last - first + 1;
        if (length == record.Length)
            return record;

        var trimmed = record.Slice(first, length);
        return trimmed.WithNote($"Only {trimmed.Period} is used, because values are missing before or after.");
    }

    private FlowRecord Aggregated(FlowRecord record, TimeStep step, Location where)
    {
        bool isShorter = step > record.Step;
        if (isShorter)
        {
            throw new InputException(
                where,
                $"The record is {record.Step.Adjective()}, so it cannot give {step.Adjective()} flows.",
                $"Use a step of a {record.Step.Name()}, or a finer record."
            );
        }

        var result = record.Aggregate(step, YearStart);
        if (result.Length == 0)
        {
            throw new InputException(
                where,
                $"The record, {record.Period}, holds no whole {step.Name()}.",
                "Use a shorter step, or a longer record."
            );
        }

        string aggregates = DescribeAggregates(record);
        result = result.WithNote(
            $"The {record.Step.Adjective()} values were made into {step.Adjective()} {aggregates}."
        );
        if (record.Columns.Any(column => column is { Unit: null, Quantity.IsFlow: true }))
        {
            result = result.WithNote(
                "The flows have no unit, so they were averaged as rates are. "
                    + "Give a volume as \"unit\" (--unit) to add them up."
            );
        }

        return result;
    }
}
