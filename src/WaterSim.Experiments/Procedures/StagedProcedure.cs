using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// A procedure made of stages, each of which ends by making the next. Its whole state is the stage that it has reached,
/// and the last stage is its result.
/// </summary>
internal abstract class StagedProcedure<TResult> : Procedure
    where TResult : FinalStage
{
    public required Stage Stage { get; set; }

    /// <exception cref="InvalidOperationException">The procedure has not finished.</exception>
    [JsonIgnore]
    public TResult Result =>
        Stage as TResult ?? throw new InvalidOperationException($"{GetType().Name} has not finished.");

    public override bool IsFinished() => Stage is FinalStage;

    public override Round? Next() => IsFinished() ? null : Stage.Ask();

    public sealed override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        Stage = Stage.Accept(outcomes, elapsed);
}
