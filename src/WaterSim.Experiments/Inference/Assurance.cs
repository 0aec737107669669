namespace WaterSim.Experiments.Inference;

/// <summary>How far a stated probability can be trusted.</summary>
internal enum Assurance
{
    /// <summary>Proved at every sample size, under the stated assumptions.</summary>
    Exact,

    /// <summary>Proved only in the limit of long samples.</summary>
    Asymptotic,

    /// <summary>An estimate, with no proof.</summary>
    Heuristic,
}
