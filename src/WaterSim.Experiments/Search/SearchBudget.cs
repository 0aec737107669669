namespace WaterSim.Experiments.Search;

/// <summary>The work that a search may do.</summary>
internal sealed record SearchBudget
{
    /// <summary>Simulated years in all, the pilot and warm-ups included.</summary>
    public double? Years { get; init; }

    /// <summary>A deadline, counted from the first simulation.</summary>
    public double? Seconds { get; init; }

    /// <summary>A split to repeat as it is.</summary>
    public SearchDesign? Design { get; init; }

    /// <summary>
    /// The one of the three that counts. A design overrides the others, so that a study can repeat a result without
    /// removing anything.
    /// </summary>
    public SearchBudget InForce() => Design is null ? this : new SearchBudget { Design = Design };
}

/// <summary>How many candidates to run, and for how many observed years each.</summary>
internal sealed record SearchDesign(long Candidates, long YearsEach);
