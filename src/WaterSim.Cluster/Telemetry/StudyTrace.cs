using System.Diagnostics;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Telemetry;

/// <summary>A span for a study, with a child for each stage.</summary>
internal sealed class StudyTrace(Activity? study) : IDisposable
{
    private static readonly ActivitySource Source = new(Instruments.Name, Release.Version);

    private Activity? stage;

    public static StudyTrace Start(string id, Plan plan)
    {
        // The study outlives the call that woke it, so it is no child of that call.
        Activity.Current = null;
        var study = Source.StartActivity("study");
        study?.SetTag("watersim.study", id);
        study?.SetTag("watersim.question", plan.QuestionKind);
        study?.SetTag("watersim.alternatives", plan.Alternatives.Count);
        return new StudyTrace(study);
    }

    public void Enter(string name)
    {
        if (study is null || stage?.OperationName == name)
            return;
        stage?.Dispose();
        stage = Source.StartActivity(name, ActivityKind.Internal, study.Context);
    }

    public void Dispose()
    {
        stage?.Dispose();
        study?.Dispose();
    }
}
