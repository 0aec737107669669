namespace WaterSim.Experiments.Procedures;

/// <summary>
/// A state machine that asks for work, round by round, until it has its answer. It has no clock, I/O or randomness of
/// its own. Its public properties are its whole state: they are stored as JSON between rounds, under the subclass's
/// <c>[Stored]</c> name. One that has several stages is a <see cref="StagedProcedure{TResult}"/>.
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

    public virtual bool IsFinished() => Next() is null;

    /// <summary><see cref="Next"/>, for a caller who knows that the procedure has not finished.</summary>
    public Round Ask() => Next() ?? throw new InvalidOperationException($"{GetType().Name} has finished.");
}
