namespace WaterSim.Studies.Results;

/// <summary>How sure an answer is.</summary>
/// <param name="Statement">What is promised, in plain words.</param>
/// <param name="Assumptions">What must hold for it, a sentence each.</param>
internal sealed record Guarantee(GuaranteeKind Kind, string Statement, IReadOnlyList<string> Assumptions)
{
    /// <summary>The assumption behind every guarantee.</summary>
    public const string ModelIsRight =
        "The model and its flow generator describe the real system. More simulation cannot reduce an error in them.";
}

/// <summary>Whether a guarantee is proved for any amount of simulation, only for long runs, or not at all.</summary>
internal enum GuaranteeKind
{
    Exact,
    Asymptotic,
    Heuristic,
    None,
}
