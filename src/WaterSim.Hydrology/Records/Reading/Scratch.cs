using System.Buffers;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Borrowed room for one series' working, so that a file's many series share it. It is not cleared.</summary>
internal readonly struct Scratch<T>(int length) : IDisposable
{
    private readonly T[] array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(array);
}
