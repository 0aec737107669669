namespace WaterSim.Studies.Results;

/// <summary>A question's part of a result.</summary>
internal sealed record Finding
{
    /// <summary>The answer in one or two plain sentences, with units.</summary>
    public required string Summary { get; init; }

    public required IReadOnlyList<AlternativeResult> Alternatives { get; init; }

    /// <summary>The replications that <c>series.csv</c> shows, the best first.</summary>
    public required IReadOnlyList<TracedReplication> Traces { get; init; }

    /// <summary>
    /// Written to <c>answer</c>, its properties in snake case. It holds all that the question's section of the report
    /// draws.
    /// </summary>
    public object? Answer { get; init; }

    public Guarantee? Guarantee { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A finished study: its result, and what to trace for <c>series.csv</c>.</summary>
internal sealed record Conclusion(StudyResult Result, IReadOnlyList<TracedReplication> Traces);
