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
        record = Trimmed(Dated(record, where), where);
        if (Fill is { } method)
        {
            string[] filled =
            [
                .. record
                    .Columns.Select(column =>
                        Gaps.Describe(record, column) is { } gaps
                            ? $"\"{column.Name}\" was filled by {Gaps.MethodNames[(int)method]}: {gaps}."
                            : null
                    )
                    .OfType<string>(),
            ];
            record = record with
            {
                Columns = [.. record.Columns.Select(c => Gaps.Fill(c, record.Calendar, method))],
                Notes = [.. record.Notes, .. filled],
            };
        }

        bool makesYears = Step == TimeStep.Year && record.Step != TimeStep.Year,
            hasSuchYears = record.Step == TimeStep.Year && record.Calendar.Start.Month == YearStart;
        if (YearStart != 1 && !makesYears && !hasSuchYears)
        {
            const string Idle =
                "\"year_start\" has no effect, because no years are made from shorter steps. The file's own years begin in \"first_month\".";
            record = record with { Warnings = [.. record.Warnings, Idle] };
        }

        return Step is { } step && step != record.Step ? Trimmed(Aggregated(record, step, where), where) : record;
    }

    private FlowRecord Dated(FlowRecord record, Location where)
    {
        if (From is null && Until is null)
            return record;

        long first = From is { DayNumber: > 0 } from
            ? Math.Max(0, record.Calendar.StepOfDay(from.DayNumber - 1) + 1)
            : 0;
        long end = Until is { } until ? Math.Min(record.Length, record.Calendar.StepOf(until) + 1) : record.Length;
        return first < end
            ? record.Slice((int)first, (int)(end - first))
            : throw new InputException(
                where,
                $"The record covers {record.Period}, and none of it is in the period asked for.",
                "Change \"from\" and \"until\"."
            );
    }

    private FlowRecord Trimmed(FlowRecord record, Location where)
    {
        if (!Trim)
            return record;

        int first = 0,
            last = record.Length - 1;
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

        if (last - first + 1 == record.Length)
            return record;
        var trimmed = record.Slice(first, last - first + 1);
        return trimmed with
        {
            Notes = [.. record.Notes, $"Only {trimmed.Period} is used, because values are missing before or after."],
        };
    }

    private FlowRecord Aggregated(FlowRecord record, TimeStep step, Location where)
    {
        if (step > record.Step)
        {
            throw new InputException(
                where,
                $"The record is {record.Step.Adjective()}, so it cannot give {step.Adjective()} flows.",
                $"Use a step of a {record.Step.Name()}, or a finer record."
            );
        }

        var result = record.Aggregate(step, YearStart);
        if (result.Length == 0)
            throw new InputException(
                where,
                $"The record, {record.Period}, holds no whole {step.Name()}.",
                "Use a shorter step, or a longer record."
            );

        string how =
            record.Columns.All(record.Adds) ? "totals"
            : record.Columns.Any(record.Adds) ? "totals of volumes and means of the rest"
            : "means";
        string[] unsure = record.Columns.Any(column => column is { Unit: null, Kind: not ColumnKind.Other })
            ?
            [
                "The flows have no unit, so they were averaged as rates are. Give a volume as \"unit\" (--unit) to add them up.",
            ]
            : [];
        return result with
        {
            Notes =
            [
                .. record.Notes,
                $"The {record.Step.Adjective()} values were made into {step.Adjective()} {how}.",
                .. unsure,
            ],
        };
    }
}
