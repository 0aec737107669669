using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace WaterSim.Network.Compiler;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. Its pointer is good while this value is kept.
/// </summary>
internal readonly unsafe struct PinnedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] memory;
    private readonly int padding;
    private readonly int length;

    public PinnedArray(int length)
    {
        // One spare line leaves room to align the start. The other keeps two threads' arrays off each other's lines.
        memory = GC.AllocateArray<byte>(checked((length * sizeof(T)) + (2 * CacheLine)), pinned: true);
        byte* first = (byte*)Unsafe.AsPointer(ref memory[0]);
        int intoLine = (int)((nuint)first % CacheLine);
        padding = (CacheLine - intoLine) % CacheLine;
        Start = (T*)(first + padding);
        this.length = length;
    }

    public PinnedArray(ReadOnlySpan<T> items)
        : this(items.Length) => items.CopyTo(Span);

    public T* Start { get; }

    public Span<byte> Bytes => memory.AsSpan(padding, length * sizeof(T));

    public Span<T> Span => MemoryMarshal.Cast<byte, T>(Bytes);
}
