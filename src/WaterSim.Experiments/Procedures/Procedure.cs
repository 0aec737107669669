using WaterSim.Core.Input;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// A state machine that asks for work, round by round, until it has its answer. It has no clock, I/O or randomness of
/// its own. Its public properties are its whole state: they are stored as JSON between rounds, under the subclass's
/// <c>[Stored]</c> name.
/// </summary>
internal abstract class Procedure
{
    /// <summary>
    /// The work now owed, or null when there is an answer. It changes nothing, so asking twice is harmless.
    /// </summary>
    public abstract Round? Next();

    /// <summary>Takes the outcomes of the round that <see cref="Next"/> describes, in the order of its work.</summary>
    /// <param name="elapsed">The round's wall time. Only a procedure with a deadline may look at it.</param>
    public abstract void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed);
}

/// <summary>Work that can all be done at once, with what to show while it is.</summary>
/// <param name="Stage">For people, such as "first stage". Traces have a span for each.</param>
internal sealed record Round(string Stage, IReadOnlyList<Work> Work)
{
    /// <summary>Model steps expected in later rounds, where that is known.</summary>
    public double LaterSteps { get; init; }

    /// <summary>The few alternatives now ahead.</summary>
    public IReadOnlyList<Leader> Leaders { get; init; } = [];

    /// <summary>The objective's running estimate, for an optimisation.</summary>
    public double? Objective { get; init; }

    /// <summary>
    /// Says what to change so that this round would take the given share of its time. Shown before a round of hours.
    /// </summary>
    public Func<double, string>? Shorten { get; init; }

    /// <summary>A <see cref="Shorten"/> for work that grows as the inverse square of a key's value.</summary>
    public static Func<double, string> Widen(string key, double value) =>
        share =>
            $"Raise \"{key}\" from {Figures.Number(value)} to {Figures.Number(double.Parse((value / Math.Sqrt(share)).ToString("G2")))}.";
}

internal sealed record Leader(int Alternative, double Mean, double? HalfWidth);
