using WaterSim.Core.Random;

namespace WaterSim.Hydrology.Generation;

/// <summary>Another trace, with each step's flows changed afterwards.</summary>
internal abstract class AdjustedTrace(IFlowTrace inner) : IFlowTrace
{
    private long position;

    public long OutOfRange => inner.OutOfRange;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        position = 0;
        inner.Start(parameters, streams);
        ReadParameters(parameters);
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        inner.SetParameters(parameters);
        ReadParameters(parameters);
    }

    public void Fill(Span<double> flows, int stride, int steps)
    {
        inner.Fill(flows, stride, steps);
        Adjust(position, flows, stride, steps);
        position += steps;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(position);
        inner.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        position = reader.ReadInt64();
        inner.Restore(reader);
    }

    protected virtual void ReadParameters(ReadOnlySpan<double> parameters) { }

    /// <summary>Changes the flows that have just been filled, from step <paramref name="first"/> on.</summary>
    protected abstract void Adjust(long first, Span<double> flows, int stride, int steps);
}
