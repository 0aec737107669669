using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands.Studies;

internal static class StudyOutcome
{
    /// <summary>Throws the reason why a study has no answer.</summary>
    public static void RequireDone(StudyStatus status)
    {
        if (status.State == StudyState.Done)
            return;
        var reason = status.State switch
        {
            StudyState.Running => Diagnostic.Error(
                null,
                $"Study {status.Id} is still running.",
                "Wait for it with \"watersim studies watch\"."
            ),
            StudyState.Cancelled => Diagnostic.Error(
                null,
                $"Study {status.Id} was cancelled.",
                "Run it again to resume it."
            ),
            _ => Diagnostic.Error(null, $"Study {status.Id} was deleted.", "Run it again."),
        };
        throw new StudyFailedException(status.Failure ?? new Failure([reason], IsBadInput: false));
    }
}
