using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// A trace whose whole state is its position and a few numbers. It works in chunks that stay in the processor's cache.
/// </summary>
/// <param name="isSeasonal">False if the steps' seasons are not needed.</param>
internal abstract class GeneratedTrace(StepCalendar calendar, int stateSize, bool isSeasonal) : IFlowTrace
{
    /// <summary>The most steps that are made at once.</summary>
    protected const int Chunk = 512;

    private readonly int[] seasons = new int[Chunk];

    public long OutOfRange { get; protected set; }

    protected StepCalendar Calendar => calendar;

    protected RandomStreams Streams { get; private set; }

    /// <summary>The next step.</summary>
    protected long Position { get; private set; }

    protected double[] State { get; } = new double[stateSize];

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        Streams = streams;
        Position = 0;
        OutOfRange = 0;
        Array.Clear(State);
        Begin();
    }

    public void SetParameters(ReadOnlySpan<double> parameters) { }

    public void Fill(Span<double> flows, int stride, int steps)
    {
        for (int done = 0; done < steps; done += Chunk)
        {
            int count = Math.Min(Chunk, steps - done);
            FillChunk(flows[done..], stride, SeasonsFrom(Position, count));
            Position += count;
        }
    }

    public virtual void Save(BinaryWriter writer)
    {
        writer.Write(Position);
        writer.Write(OutOfRange);
        foreach (double value in State)
            writer.Write(value);
    }

    public virtual void Restore(BinaryReader reader)
    {
        Position = reader.ReadInt64();
        OutOfRange = reader.ReadInt64();
        for (int i = 0; i < State.Length; i++)
            State[i] = reader.ReadDouble();
    }

    /// <summary>Sets the initial <see cref="State"/>, which is all zeros until then.</summary>
    protected abstract void Begin();

    /// <summary>Writes one step for each of <paramref name="seasons"/>, from <see cref="Position"/> on.</summary>
    protected abstract void FillChunk(Span<double> flows, int stride, ReadOnlySpan<int> seasons);

    /// <summary>The seasons of some steps, or zeros for a trace that is not seasonal.</summary>
    protected ReadOnlySpan<int> SeasonsFrom(long first, int count)
    {
        var span = seasons.AsSpan(0, count);
        if (isSeasonal)
            calendar.Seasons(first, span);
        return span;
    }
}
