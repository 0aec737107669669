namespace WaterSim.Cluster.Coordination;

internal sealed class StudyFailedException(Failure failure) : Exception(string.Join('\n', failure.Diagnostics))
{
    public Failure Failure { get; } = failure;
}
