using System.Text;

namespace WaterSim.Documents.Writing;

/// <summary>Writes a file so that a reader, or a crash, sees all of it or none.</summary>
internal static class AtomicFile
{
    private const int BufferBytes = 64 * 1024;

    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, Action<TextWriter> write)
    {
        string full = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        string draft = $"{full}.{Environment.ProcessId}.partial";
        try
        {
            WriteToDisk(draft, write);
            File.Move(draft, full, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>A writer of text as all our files have it: UTF-8 with no byte-order mark, and Unix line ends.</summary>
    public static StreamWriter TextWriterOn(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), BufferBytes) { NewLine = "\n" };

    private static void WriteToDisk(string path, Action<TextWriter> write)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write);
        using var writer = TextWriterOn(file);
        write(writer);
        writer.Flush();
        file.Flush(flushToDisk: true);
    }
}
