using WaterSim.Cluster.Coordination;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Cluster.Storage;

/// <param name="Result">The text of <c>result.json</c>, so that its bytes are settled in one place.</param>
internal sealed record StoredAnswer(string Result, IReadOnlyList<TracedReplication> Traces, string Version)
{
    public static StoredAnswer Of(Conclusion conclusion) =>
        new(ResultJson.Write(conclusion.Result), conclusion.Traces, Release.Version);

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
