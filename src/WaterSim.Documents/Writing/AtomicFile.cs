using System.Text;

namespace WaterSim.Documents.Writing;

/// <summary>Writes a file so that a reader, or a crash, sees all of it or none.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, Action<TextWriter> write)
    {
        string full = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        string draft = $"{full}.{Environment.ProcessId}.partial";
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write))
            using (var writer = new StreamWriter(file, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" })
            {
                write(writer);
                writer.Flush();
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, full, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
