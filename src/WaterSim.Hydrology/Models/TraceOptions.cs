namespace WaterSim.Hydrology.Models;

/// <summary>Where a trace's first values come from.</summary>
internal enum InitialFlows
{
    /// <summary>
    /// The process's own distribution: exactly for normal innovations (WASIM2), else as <see cref="RandomShocks"/>.
    /// </summary>
    Stationary,

    /// <summary>Enough earlier innovations to leave a negligible share of the variance out (WASIM1).</summary>
    RandomShocks,

    /// <summary>The last observed flows.</summary>
    Observed,
}

/// <summary>
/// How a model's traces begin. WASIM1 to WASIM3 are the Waterloo simulation procedures of Hipel and McLeod,
/// "Simulating with Nonseasonal Models", Sections 9.3, 9.4 and 9.7.
/// </summary>
internal sealed record TraceOptions
{
    public InitialFlows Initial { get; init; }

    /// <summary>Whether each trace draws its own parameters (WASIM3).</summary>
    public bool ParameterUncertainty { get; init; }

    /// <summary>A day of the first step; null to let the model's record decide.</summary>
    public DateOnly? Start { get; init; }
}
