using WaterSim.Core.Input;
using WaterSim.Documents.Writing;

namespace WaterSim.Cli.Commands;

/// <summary>Writes a file that the user has named, whole or not at all.</summary>
internal static class OutputFile
{
    /// <exception cref="InputException">The name is at fault, and not the disk.</exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        try
        {
            AtomicFile.Write(path, write);
        }
        catch (Exception exception) when (IsFaultOfName(exception, path))
        {
            throw new InputException(
                null,
                $"\"{path}\" cannot be written.",
                "Check its folder's name and permissions."
            );
        }
    }

    private static bool IsFaultOfName(Exception exception, string path)
    {
        if (exception is UnauthorizedAccessException or FileNotFoundException)
            return true;
        return exception is IOException && !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)));
    }
}
