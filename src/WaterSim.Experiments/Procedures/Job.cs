using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// Work that cannot be split, such as one long run, but can pause. It carries its own state, saved runs included,
/// and travels and is stored as JSON under the subclass's <c>[Stored]</c> name.
/// </summary>
internal abstract record Job : Work
{
    /// <summary>
    /// Set for one of an optimisation's perturbation threads: jobs with one name go to one grain, round after round.
    /// </summary>
    [JsonIgnore]
    public virtual string? Thread => null;

    /// <summary>Works, and leaves this object unchanged. The outcome does not depend on where it paused.</summary>
    /// <param name="pause">
    /// Ask at least every few milliseconds of work; when true, return what is left. Always make some progress first.
    /// </param>
    public abstract JobProgress Continue(Simulator simulator, Func<bool> pause);
}

/// <summary>How far a job got. Exactly one is set: what is left of it, or its outcome.</summary>
internal sealed record JobProgress(Job? Rest, Outcome? Outcome)
{
    public static JobProgress Paused(Job rest) => new(rest, null);

    public static JobProgress Done(Outcome outcome) => new(null, outcome);
}
