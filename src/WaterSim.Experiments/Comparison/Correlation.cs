namespace WaterSim.Experiments.Comparison;

/// <summary>How the correlation between years is described.</summary>
internal enum Correlation
{
    /// <summary>Long memory if the pilot shows it, and otherwise the sample's own autocorrelations.</summary>
    Auto,

    /// <summary>Years are independent.</summary>
    None,

    /// <summary>By the pilot's own autocorrelations.</summary>
    Sample,

    /// <summary>By the correlation of successive years alone.</summary>
    Markov,

    /// <summary>By a Hurst coefficient.</summary>
    LongMemory,
}
