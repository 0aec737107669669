using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>Reservoirs whose weighted fullness drives a rule.</summary>
internal sealed class StorageTrigger
{
    // A storage that is at a threshold but for rounding counts as at it.
    private const double Rounding = 1e-12;

    public StorageTrigger(IReadOnlyList<WatchedReservoir> reservoirs)
    {
        var storage = Term.Sum(reservoirs.Select(reservoir => reservoir.Weight * reservoir.Storage));
        var capacity = Term.Sum(reservoirs.Select(reservoir => reservoir.Weight * reservoir.Capacity));
        Fill = Term.Ratio(storage, capacity, ifNone: 1);
    }

    /// <summary>From 0 to 1 at the start of the step; 1 if they can hold nothing.</summary>
    public Term Fill { get; }

    public Term IfAbove(Term threshold, Term then, Term otherwise) =>
        Term.IfLess(threshold + Rounding, Fill, then, otherwise);
}

/// <summary>One of the reservoirs of a <see cref="StorageTrigger"/>.</summary>
internal sealed record WatchedReservoir(Term Weight, Term Storage, Term Capacity);
