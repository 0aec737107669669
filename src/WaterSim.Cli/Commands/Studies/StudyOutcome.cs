using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>Tells a study that has its answer from one that has none.</summary>
internal static class StudyOutcome
{
    /// <exception cref="StudyFailedException">With the reason why it has no answer.</exception>
    public static void RequireDone(StudyStatus status)
    {
        if (status.State == StudyState.Done)
            return;
        if (status.Failure is { } failure)
            throw new StudyFailedException(failure);

        var (reason, fix) = status.State switch
        {
            StudyState.Running => ("is still running", "Wait for it with \"watersim studies watch\"."),
            StudyState.Cancelled => ("was cancelled", "Run it again to resume it."),
            StudyState.Unknown => ("was deleted", "Run it again."),
            _ => throw new UnreachableException(),
        };
        var diagnostic = Diagnostic.Error(null, $"Study {status.Id} {reason}.", fix);
        throw new StudyFailedException(new Failure([diagnostic], IsBadInput: false));
    }
}
