namespace WaterSim.Experiments.Optimisation;

/// <summary>The finite differences by which a search measures its slopes, for n variables.</summary>
internal enum Differences
{
    /// <summary>n + 1 threads, as published.</summary>
    Forward,

    /// <summary>2n threads, and no bias from curvature.</summary>
    Central,

    /// <summary>Two threads, which perturb all variables at once by random signs.</summary>
    Simultaneous,
}
