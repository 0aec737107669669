using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace WaterSim.Network.Programs;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. Its pointer is good while this value is kept.
/// </summary>
internal readonly unsafe struct PinnedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] memory;
    private readonly int skipped,
        length;

    public PinnedArray(int length)
    {
        // The spare line at the end keeps two threads' arrays off each other's cache lines.
        memory = GC.AllocateArray<byte>(checked((length * sizeof(T)) + (2 * CacheLine)), pinned: true);
        byte* first = (byte*)Unsafe.AsPointer(ref memory[0]);
        skipped = (int)(-(nint)first & (CacheLine - 1));
        Start = (T*)(first + skipped);
        this.length = length;
    }

    public PinnedArray(ReadOnlySpan<T> items)
        : this(items.Length) => items.CopyTo(Span);

    public T* Start { get; }

    public Span<byte> Bytes => memory.AsSpan(skipped, length * sizeof(T));

    public Span<T> Span => MemoryMarshal.Cast<byte, T>(Bytes);
}
