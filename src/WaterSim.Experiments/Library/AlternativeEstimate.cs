namespace WaterSim.Experiments.Library;

/// <summary>What was observed of one alternative.</summary>
/// <typeparam name="T">An alternative.</typeparam>
public sealed class AlternativeEstimate<T>
{
    internal AlternativeEstimate() { }

    /// <summary>As it was given.</summary>
    public T Alternative { get; internal init; } = default!;

    /// <summary>Of all its replications.</summary>
    public double Mean { get; internal init; }

    /// <summary>Of the mean's 95% confidence interval.</summary>
    public double HalfWidth { get; internal init; }

    /// <summary>How many times it was run.</summary>
    public long Replications { get; internal init; }

    /// <summary>
    /// How much worse than the best its true mean is. All these intervals hold together, with the selection's
    /// probability.
    /// </summary>
    public (double Low, double High) DistanceFromBest { get; internal init; }
}
