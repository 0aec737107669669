namespace WaterSim.Cluster.Coordination;

/// <summary>A study has stopped, or was refused, for a reason that trying again would not change.</summary>
internal sealed class StudyFailedException(Failure failure) : Exception(string.Join('\n', failure.Diagnostics))
{
    public Failure Failure { get; } = failure;
}
