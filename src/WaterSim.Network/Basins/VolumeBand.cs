using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>
/// A range of a volume, such as a reservoir's zone or a demand's first half, over which a unit has one cost.
/// </summary>
internal sealed record VolumeBand(Term From, Term To, Term Cost, int? Priority = null, int Slice = 0)
{
    public Term Size => From.IsZero ? To : Term.Max(To - From, 0);

    private bool IsKnownToBeEmpty => To.Value <= From.Value;

    /// <summary>One cost throughout.</summary>
    public static VolumeBand[] Flat(Term cost) => [new(0, Term.Unlimited, cost)];

    /// <summary>One cost up to a level, and another above it.</summary>
    public static VolumeBand[] Split(Term level, Term below, Term above, int? priorityBelow = null)
    {
        bool areBothFree = below.IsZero && above.IsZero && priorityBelow is null;
        if (level.IsZero || areBothFree)
            return Flat(above);
        return [new(0, level, below, priorityBelow), new(level, Term.Unlimited, above)];
    }

    /// <summary>
    /// Lays several divisions of the same volume over each other. Costs add up, and the earliest priority counts.
    /// </summary>
    public static VolumeBand[] Overlay(params VolumeBand[][] divisions)
    {
        var bands = divisions[0];
        foreach (var division in divisions[1..])
        {
            var overlaps = bands.SelectMany(band => division.Select(band.Overlap));
            bands = [.. overlaps.Where(overlap => !overlap.IsKnownToBeEmpty)];
        }

        return bands;
    }

    /// <summary>Cuts off what lies above a level.</summary>
    public static VolumeBand[] Below(VolumeBand[] bands, Term top) =>
        Array.ConvertAll(bands, band => band with { To = Term.Min(band.To, top) });

    /// <summary>Cuts off what lies below a level.</summary>
    public static VolumeBand[] Above(VolumeBand[] bands, Term bottom)
    {
        if (bottom.IsZero)
            return bands;
        return Array.ConvertAll(bands, band => band with { From = Term.Max(band.From, bottom) });
    }

    // No level is negative, so a band from 0 takes nothing away.
    private static Term HigherStart(Term a, Term b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;
        return Term.Max(a, b);
    }

    private VolumeBand Overlap(VolumeBand other) =>
        new(
            From: HigherStart(From, other.From),
            To: Term.Min(To, other.To),
            Cost: Cost + other.Cost,
            Priority: new[] { Priority, other.Priority }.Min(),
            Slice: Slice + other.Slice
        );
}
