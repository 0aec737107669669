using WaterSim.Core.Input;

namespace WaterSim.Documents.Parsing;

/// <summary>Reads the files that users name.</summary>
internal static class InputFile
{
    public const int Megabyte = 1024 * 1024;
    public const int MaxBytes = 256 * Megabyte;

    private const int BufferBytes = 64 * 1024;
    private const int MaxNamesCompared = 10_000;

    /// <summary>Reads a whole file, or says in plain words why it cannot.</summary>
    /// <param name="limit">In bytes.</param>
    /// <exception cref="InputException">It is missing, unreadable or past the limit.</exception>
    public static byte[] Read(string path, int limit, Location? where = null)
    {
        where ??= new Location(path);
        if (Directory.Exists(path))
            throw new InputException(where, $"\"{path}\" is a folder.", "Name a file in it.");

        try
        {
            return ReadUpTo(path, limit) ?? throw TooLarge(path, limit, where);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Missing(path, where);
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

    /// <returns>Null if the file is longer than the limit.</returns>
    private static byte[]? ReadUpTo(string path, int limit)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        long statedLength = file.CanSeek ? file.Length : 0;
        if (statedLength > limit)
            return null;

        // A pipe or device has no length, so the limit is also enforced while reading.
        using var content = new MemoryStream((int)statedLength);
        var buffer = new byte[BufferBytes];
        while (content.Length <= limit)
        {
            int count = file.Read(buffer);
            if (count == 0)
                return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
            content.Write(buffer, 0, count);
        }

        return null;
    }

    private static InputException TooLarge(string path, int limit, Location where) =>
        new(
            where,
            $"\"{path}\" is larger than the limit of {limit / Megabyte} MB.",
            "Check that it is the right file, or cut it down."
        );

    private static InputException Missing(string path, Location where)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        string? nearest = NearestName(folder, Path.GetFileName(path));
        string fix = nearest is null
            ? $"Check the name. It was looked for in {folder}."
            : $"Did you mean \"{nearest}\"?";
        return new InputException(where, $"There is no file \"{path}\".", fix);
    }

    private static string? NearestName(string folder, string name)
    {
        if (!Directory.Exists(folder))
            return null;
        var files = new DirectoryInfo(folder).EnumerateFiles().Take(MaxNamesCompared);
        return Spelling.Nearest(name, files.Select(file => file.Name));
    }
}
