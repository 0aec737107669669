using WaterSim.Core.Models;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// A pure function of the model, so it can be done anywhere, twice, or again after a crash. It is either
/// <see cref="Replications"/> or a <see cref="Job"/>.
/// </summary>
internal abstract record Work
{
    /// <summary>Model steps still to simulate, warm-up included.</summary>
    public abstract double StepsLeft(IModel model);
}

/// <summary>What a piece of work found. Stored as JSON under the subclass's <c>[Stored]</c> name.</summary>
internal abstract record Outcome;
