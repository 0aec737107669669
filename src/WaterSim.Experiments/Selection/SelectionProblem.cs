using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>What a <see cref="SelectionExperiment"/> is asked.</summary>
/// <param name="IsRandom">False for a model whose replications are all the same.</param>
internal sealed record SelectionProblem(
    SamplingDesign Sampling,
    Goal Goal,
    SelectionRequirement Requirement,
    SelectionMethod Method,
    bool IsRandom
)
{
    public Constraint[] Constraints { get; init; } = [];

    /// <summary>Set if a pilot found no length of batch at which batches are independent.</summary>
    public bool BatchesStayCorrelated { get; init; }

    /// <summary>The choice among all the points, with no regard to constraints.</summary>
    public Selector StartSelector() =>
        IsRandom
            ? Selector.For(Method, Sampling, Goal, Requirement)
            : DeterministicSelector.Start(Method, Sampling, Goal, Requirement);
}
