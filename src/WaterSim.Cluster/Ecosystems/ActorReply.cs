using WaterSim.Cluster.Coordination;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>
/// What an actor's grain answers. A model's fault comes back as a value, so that it is not mistaken for a lost silo and
/// retried.
/// </summary>
[Immutable]
internal sealed record ActorReply<T>(T? Value, Failure? Failure = null)
{
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public T ValueOrThrow() => Failure is null ? Value! : throw new StudyFailedException(Failure);
}
