using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records;

/// <summary>One series of a record.</summary>
/// <param name="Values">One for each step of the record; NaN where there is none.</param>
internal sealed record RecordColumn(string Name, double[] Values)
{
    /// <summary>The name of a lone column with no heading.</summary>
    public const string DefaultName = "flow";

    /// <summary>Null where nobody has said.</summary>
    public FlowUnit? Unit { get; init; }

    public ColumnKind Kind { get; init; }

    public ColumnQuantity Quantity { get; init; } = ColumnQuantity.RiverFlow;

    /// <summary>What stands under its heading in a row of units.</summary>
    public string UnitCell { get; init; } = "";

    /// <summary>Whether nothing in the file settles its <see cref="Kind"/>.</summary>
    public bool IsGuess { get; init; }

    /// <summary>The steps from the first to the last that have a row in the file, valid or not.</summary>
    public Range Rows { get; init; } = Range.All;

    /// <summary>Null unless it is one of several traces. <see cref="RecordEnsemble"/> takes those apart.</summary>
    public TraceOfSite? Trace { get; init; }

    /// <summary>The name that it shares with the other traces of its site, or else its own.</summary>
    public string Site => Trace?.Site ?? Name;

    /// <summary>Null unless its days are those of a climate model's calendar.</summary>
    public WrittenSummary? AsWritten { get; init; }

    /// <summary>Whether <see cref="AsWritten"/> still describes its values.</summary>
    public bool IsAsWritten => AsWritten?.Values == Values;

    public bool HasValues => Array.Exists(Values, double.IsFinite);

    /// <summary>Whether it holds volumes or depths, so that two rows combine by adding.</summary>
    public bool IsVolumePerRow => Quantity.AddsUp(Unit);

    /// <summary>The column with its quantity: as a user states it, or else as its heading shows.</summary>
    /// <param name="kinds">By the names of columns.</param>
    public RecordColumn WithQuantity(IReadOnlyDictionary<string, QuantityKind> kinds)
    {
        var shown = QuantityHeadings.Of(this, UnitCell);
        return this with { Quantity = kinds.TryGetValue(Name, out var kind) ? shown.As(kind) : shown };
    }

    /// <summary>Both columns as one; null if they differ in unit, or at some step.</summary>
    public RecordColumn? MergedWith(RecordColumn other)
    {
        if (Unit != other.Unit || Values.Zip(other.Values).Any(pair => Disagree(pair.First, pair.Second)))
            return null;

        double[] values = [.. Values.Zip(other.Values, (own, theirs) => double.IsNaN(own) ? theirs : own)];
        int first = Math.Min(Rows.Start.Value, other.Rows.Start.Value);
        int end = Math.Max(Rows.End.GetOffset(Values.Length), other.Rows.End.GetOffset(Values.Length));
        return this with { Values = values, Rows = first..end };
    }

    // A gap agrees with anything.
    private static bool Disagree(double a, double b) => a != b && !double.IsNaN(a + b);
}
