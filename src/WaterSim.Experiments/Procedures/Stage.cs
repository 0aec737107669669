namespace WaterSim.Experiments.Procedures;

/// <summary>
/// One stage of a <see cref="StagedProcedure{TResult}"/>, which lasts one round or several. Its public properties hold
/// what is known by then, and are stored as JSON under the subclass's <c>[Stored]</c> name.
/// </summary>
internal abstract record Stage
{
    /// <summary>The work now owed. It changes nothing, so asking twice is harmless.</summary>
    public abstract Round Ask();

    /// <summary>Takes the outcomes of that round, in the order of its work.</summary>
    /// <param name="elapsed">The round's wall time. Only a procedure with a deadline may look at it.</param>
    /// <returns>This stage if it needs another round, and otherwise the next.</returns>
    public abstract Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed);
}

/// <summary>A procedure's result: the stage that needs no more work.</summary>
internal abstract record FinalStage : Stage
{
    public sealed override Round Ask() => throw Finished();

    public sealed override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) => throw Finished();

    private static InvalidOperationException Finished() => new("The procedure has finished.");
}
