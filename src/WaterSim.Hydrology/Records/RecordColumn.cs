using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records;

/// <param name="Values">One for each step of the record; NaN where there is none.</param>
internal sealed record RecordColumn(string Name, double[] Values)
{
    /// <summary>Null where nobody has said.</summary>
    public FlowUnit? Unit { get; init; }

    public ColumnKind Kind { get; init; }

    /// <summary>Whether nothing in the file settles its <see cref="Kind"/>.</summary>
    public bool IsGuess { get; init; }

    /// <summary>The steps from the first to the last that have a row in the file, valid or not.</summary>
    public Range Rows { get; init; } = Range.All;

    /// <summary>Both columns as one; null if they differ in unit, or at some step.</summary>
    public RecordColumn? Merged(RecordColumn other)
    {
        if (
            Unit != other.Unit
            || Values
                .Zip(other.Values)
                .Any(pair => pair.First != pair.Second && !double.IsNaN(pair.First + pair.Second))
        )
            return null;

        int EndOf(Range rows) => rows.End.GetOffset(Values.Length);
        return this with
        {
            Values = [.. Values.Zip(other.Values, (own, theirs) => double.IsNaN(own) ? theirs : own)],
            Rows = Math.Min(Rows.Start.Value, other.Rows.Start.Value)..Math.Max(EndOf(Rows), EndOf(other.Rows)),
        };
    }
}
