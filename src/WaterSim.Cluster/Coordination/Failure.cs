using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Coordination;

/// <summary>Why a study stopped, in a form that can be sent and stored.</summary>
/// <param name="IsBadInput">Whether the study itself is at fault.</param>
[Immutable]
internal sealed record Failure(IReadOnlyList<Diagnostic> Diagnostics, bool IsBadInput)
{
    /// <param name="plan">If given, a model's fault is told with its replication and alternative.</param>
    public static Failure Of(Exception exception, Plan? plan)
    {
        switch (exception)
        {
            case StudyFailedException failed:
                return failed.Failure;
            case InputException input:
                return new Failure(input.Diagnostics, IsBadInput: true);
            case ReplicationException { InnerException: { } inner } replication when plan is not null:
                var cause = Of(inner, plan);
                var located = cause.Diagnostics.Select(fault => plan.Locate(fault, replication.Replica));
                return cause with { Diagnostics = [.. located] };
            default:
                // The first line says what happened, and any others what to do.
                string[] lines = exception.Message.Split('\n', 2);
                return new Failure([Diagnostic.Error(null, lines[0], lines.ElementAtOrDefault(1))], IsBadInput: false);
        }
    }
}
