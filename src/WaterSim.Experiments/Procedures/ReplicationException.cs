using WaterSim.Core.Models;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// A model failed in a known replication. The cause is an <c>InputException</c> when the study is at fault.
/// </summary>
internal sealed class ReplicationException(Replica replica, Exception cause) : Exception(cause.Message, cause)
{
    public Replica Replica { get; } = replica;
}
