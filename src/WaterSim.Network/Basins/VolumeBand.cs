using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>
/// A stretch of a volume, such as a reservoir's zone or a demand's first half, over which a unit has one cost.
/// </summary>
internal sealed record VolumeBand(Term From, Term To, Term Cost, int? Priority = null, int Slice = 0)
{
    public Term Size => From.IsZero ? To : Term.Max(To - From, 0);

    /// <summary>One cost throughout.</summary>
    public static VolumeBand[] Flat(Term cost, int? priority = null) => [new(0, Term.Unlimited, cost, priority)];

    /// <summary>One cost up to a level, and another above it.</summary>
    public static VolumeBand[] Split(Term level, Term below, Term above, int? priorityBelow = null) =>
        level.IsZero || (below.IsZero && above.IsZero && priorityBelow is null)
            ? Flat(above)
            : [new(0, level, below, priorityBelow), new(level, Term.Unlimited, above)];

    /// <summary>
    /// Lays several divisions of the same volume over each other. Costs add up, and the earliest priority counts.
    /// </summary>
    public static VolumeBand[] Overlay(params IReadOnlyList<VolumeBand>[] divisions) =>
        [
            .. divisions.Aggregate(
                (IEnumerable<VolumeBand> done, IEnumerable<VolumeBand> next) =>
                    done.SelectMany(a => next.Select(a.Within)).Where(band => !(band.To.Value <= band.From.Value))
            ),
        ];

    public static VolumeBand[] Below(IEnumerable<VolumeBand> bands, Term top) =>
        [.. bands.Select(band => band with { To = Term.Min(band.To, top) })];

    // No level is negative, so a band from 0 takes nothing away.
    private VolumeBand Within(VolumeBand other) =>
        new(
            From.IsZero ? other.From
                : other.From.IsZero ? From
                : Term.Max(From, other.From),
            Term.Min(To, other.To),
            Cost + other.Cost,
            new[] { Priority, other.Priority }.Min(),
            Slice + other.Slice
        );
}
