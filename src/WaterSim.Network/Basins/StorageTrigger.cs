using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>Reservoirs whose weighted fullness drives a rule.</summary>
internal sealed record StorageTrigger(IReadOnlyList<(Term Weight, Term Storage, Term Capacity)> Reservoirs)
{
    // A storage that is at a threshold but for rounding counts as at it.
    private const double Rounding = 1e-12;

    /// <summary>From 0 to 1 at the start of the step; 1 if they can hold nothing.</summary>
    public Term Fill { get; } =
        Term.Ratio(
            Term.Sum(Reservoirs.Select(r => r.Weight * r.Storage)),
            Term.Sum(Reservoirs.Select(r => r.Weight * r.Capacity)),
            1
        );

    public Term IfAbove(Term threshold, Term then, Term otherwise) =>
        Term.IfLess(threshold + Rounding, Fill, then, otherwise);
}
