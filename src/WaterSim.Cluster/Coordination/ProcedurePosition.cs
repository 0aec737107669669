using WaterSim.Cluster.Dispatching;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>
/// The procedure as it was when it asked for the current round, and what has been done of that round.
/// </summary>
/// <param name="StepsBefore">In all earlier rounds, as is <paramref name="ReplicationsBefore"/>.</param>
internal sealed record ProcedurePosition(
    Procedure Procedure,
    RoundProgress Round,
    double StepsBefore,
    long ReplicationsBefore
)
{
    public static ProcedurePosition AtStart(Procedure procedure) => new(procedure, RoundProgress.None(), 0, 0);

    public ProcedurePosition After(RoundRunner round) =>
        new(Procedure, RoundProgress.None(), StepsBefore + round.Steps, ReplicationsBefore + round.Replications);
}

/// <summary>What has been done of a round. Each map is by place in the round's work.</summary>
/// <param name="Paused">What is left of the jobs that are under way.</param>
/// <param name="Partial">The large requests that are under way.</param>
internal sealed record RoundProgress(
    Dictionary<int, Outcome> Done,
    Dictionary<int, Job> Paused,
    Dictionary<int, PartialSample> Partial,
    TimeSpan Elapsed
)
{
    public static RoundProgress None() => new([], [], [], TimeSpan.Zero);
}
