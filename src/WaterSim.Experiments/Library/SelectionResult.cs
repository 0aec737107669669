namespace WaterSim.Experiments.Library;

/// <summary>What a selection found.</summary>
/// <typeparam name="T">An alternative.</typeparam>
public sealed class SelectionResult<T>
{
    internal SelectionResult() { }

    /// <summary>The alternative to choose.</summary>
    public T Best { get; internal init; } = default!;

    /// <summary>The procedure that decided; never <see cref="SelectionProcedure.Auto"/>.</summary>
    public SelectionProcedure Procedure { get; internal init; }

    /// <summary>
    /// False if the work limit came first. The best is then known only to within its
    /// <see cref="AlternativeEstimate{T}.DistanceFromBest"/>.
    /// </summary>
    public bool Reached { get; internal init; }

    /// <summary>
    /// True if an alternative was too skewed for its first stage or never varied in it, or if Nelson and Matejcik's
    /// variances were unequal.
    /// </summary>
    public bool AssumptionsInDoubt { get; internal init; }

    /// <summary>In the order given.</summary>
    public IReadOnlyList<AlternativeEstimate<T>> Alternatives { get; internal init; } = [];
}
