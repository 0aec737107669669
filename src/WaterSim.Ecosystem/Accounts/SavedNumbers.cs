using System.Runtime.InteropServices;

namespace WaterSim.Ecosystem.Accounts;

/// <summary>Saves and restores arrays of numbers, or of structures of numbers, as the bytes that they are.</summary>
internal static class SavedNumbers
{
    public static void WriteNumbers<T>(this BinaryWriter writer, ReadOnlySpan<T> numbers)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(numbers));

    public static void ReadNumbers<T>(this BinaryReader reader, Span<T> numbers)
        where T : unmanaged => reader.ReadExactly(MemoryMarshal.AsBytes(numbers));
}
