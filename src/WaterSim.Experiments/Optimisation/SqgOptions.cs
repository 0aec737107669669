namespace WaterSim.Experiments.Optimisation;

/// <summary>What a study may say of a search. Whatever is null is chosen to suit the model.</summary>
internal sealed record SqgOptions
{
    public long? Steps { get; init; }

    public long? StepsPerRound { get; init; }

    /// <summary>If set, a step is a block of replications even where the model could run on.</summary>
    public int? ReplicationsPerStep { get; init; }

    public Differences? Differences { get; init; }

    /// <summary>ρ: the move, as a share of a variable's range, for each unit of slope across that range.</summary>
    public StepSequence? StepSize { get; init; }

    /// <summary>γ: the weight of a new observation in its thread's estimate.</summary>
    public StepSequence? Smoothing { get; init; }

    /// <summary>θ: the weight of a new point in the moving average.</summary>
    public StepSequence? Averaging { get; init; }

    /// <summary>δ, as a share of each variable's range.</summary>
    public StepSequence? Perturbation { get; init; }

    /// <summary>T₁: the last steps, whose average is the answer.</summary>
    public long? FinalWindow { get; init; }

    /// <summary>Whether each thread's round is a job of its own. The result is the same.</summary>
    public bool SeparateThreads { get; init; }
}
