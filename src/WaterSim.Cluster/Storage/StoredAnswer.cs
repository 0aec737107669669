using WaterSim.Cluster.Coordination;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Cluster.Storage;

/// <summary>What is kept of a finished study.</summary>
/// <param name="Result">The text of <c>result.json</c>, so that its bytes are settled in one place.</param>
internal sealed record StoredAnswer(string Result, IReadOnlyList<TracedReplication> Traces, string Version)
{
    public static StoredAnswer Of(Conclusion conclusion) =>
        new(ResultJson.Write(conclusion.Result), conclusion.Traces, Release.Version);

    /// <summary>Its <c>run.json</c>.</summary>
    /// <param name="seconds">The time of the whole command.</param>
    public RunRecord Record(StudyStatus status, StudyBundle bundle, double seconds) =>
        new(
            seconds,
            status.Effort.Seconds,
            status.Effort.Steps,
            status.Effort.Silos,
            Version,
            status.Id,
            StudyBundle.LeafOf(bundle.FileName),
            bundle.Settings
        );
}
