using WaterSim.Core.Random;

namespace WaterSim.Core.Models;

/// <summary>
/// A run that does its whole replication at one go, when it is observed, and so has no state in between.
/// </summary>
internal abstract class WholeRun : IRun
{
    protected Replica Replica { get; private set; }

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams) =>
        Replica = new Replica(parameters.ToArray(), streams);

    public void SetParameters(ReadOnlySpan<double> parameters) => Start(parameters, Replica.Streams);

    public void Advance(long steps) { }

    public abstract void Observe(Span<double> outputs);

    public byte[] Save() => [];

    public void Restore(byte[] saved) { }
}
