using WaterSim.Cluster.Coordination;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Forecasting;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>Asks an authority to take a block of paths further.</summary>
[Immutable]
internal sealed record ForecastBlockRequest(string Study, ForecastJob Job);

/// <summary>Puts a grain to work as one of an economy's producers, on a block of paths.</summary>
/// <param name="Saved">Its state, if the block is under way.</param>
[Immutable]
internal sealed record ProducerAssignment(string Study, int Firm, int Paths, byte[]? Saved);

/// <summary>The authority's news of a step. It stays within one silo, and is never copied.</summary>
[Immutable]
internal sealed record StepAnnouncement(Conditions? Conditions = null, Clearing? Clearing = null);

/// <summary>A model's fault comes back as a value, so that it is not mistaken for a lost silo and retried.</summary>
[Immutable]
internal sealed record ActorReply<T>(T? Value, Failure? Failure = null)
{
    /// <exception cref="StudyFailedException">The model failed.</exception>
    public T Take() => Failure is null ? Value! : throw new StudyFailedException(Failure);
}
