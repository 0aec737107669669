using WaterSim.Core.Input;

namespace WaterSim.Documents.Parsing;

/// <summary>Reads the files that users name.</summary>
internal static class InputFile
{
    public const int MaxBytes = 256 << 20;

    /// <summary>Reads a whole file, or says in plain words why it cannot.</summary>
    /// <exception cref="InputException">It is missing, unreadable or past the limit.</exception>
    public static byte[] Read(string path, int limit, Location? where = null)
    {
        where ??= new Location(path);
        try
        {
            if (Directory.Exists(path))
                throw new InputException(where, $"\"{path}\" is a folder.", "Name a file in it.");

            // A pipe or device has no length, so the limit is also enforced while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            long length = file.CanSeek ? file.Length : 0;
            using var content = new MemoryStream((int)(length <= limit ? length : 0));
            var buffer = new byte[1 << 16];
            for (int read; Math.Max(length, content.Length) <= limit && (read = file.Read(buffer)) > 0; )
                content.Write(buffer, 0, read);
            return Math.Max(length, content.Length) <= limit
                ? content.ToArray()
                : throw new InputException(
                    where,
                    $"\"{path}\" is larger than the limit of {limit >> 20} MB.",
                    "Check that it is the right file, or cut it down."
                );
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            string? nearest = Directory.Exists(folder)
                ? Spelling.Nearest(
                    Path.GetFileName(path),
                    new DirectoryInfo(folder).EnumerateFiles().Take(10_000).Select(file => file.Name)
                )
                : null;
            throw new InputException(
                where,
                $"There is no file \"{path}\".",
                nearest is null ? $"Check the name. It was looked for in {folder}." : $"Did you mean \"{nearest}\"?"
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                where,
                $"\"{path}\" cannot be read: {exception.Message}",
                "Check its name and permissions, and that no other program has it locked."
            );
        }
    }
}
