using System.Security.Cryptography;
using WaterSim.Core.Input;

namespace WaterSim.Studies.Documents;

/// <summary>
/// A study's only way to files. On the user's machine it reads and remembers them; on a silo it has only what was
/// remembered.
/// </summary>
internal sealed class StudyFiles
{
    public const int LargestFile = 256 << 20;

    private readonly Dictionary<string, byte[]> files;
    private readonly Dictionary<string, string> derived;

    public StudyFiles(string folder) => (Folder, files, derived) = (folder, [], []);

    public StudyFiles(StudyBundle bundle) => (files, derived) = (new(bundle.Files), new(bundle.Derived));

    /// <summary>The study's folder; null for a study that was submitted.</summary>
    public string? Folder { get; }

    public IReadOnlyDictionary<string, byte[]> Files => files;

    public IReadOnlyDictionary<string, string> Derived => derived;

    /// <summary>Reads a whole file, or says in plain words why it cannot.</summary>
    /// <exception cref="InputException">It is missing, unreadable or past the limit.</exception>
    public static byte[] ReadFile(string path, int limit, Location? where = null)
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

    /// <summary>
    /// The file that a field names, relative to the study; null, with the reason reported, if it cannot be had.
    /// </summary>
    public byte[]? Read(Field path) =>
        path.Text() is { } name ? path.Diagnostics.Catch(() => Read(name, path.Where)) : null;

    /// <exception cref="InputException">The file cannot be had.</exception>
    public byte[] Read(string path, Location where)
    {
        if (files.TryGetValue(path, out byte[]? content))
            return content;
        return Folder is null
            ? throw new InputException(
                where,
                $"\"{path}\" did not come with the study, and a silo reads no files.",
                "Submit the study with \"watersim run\"."
            )
            : files[path] = ReadFile(Path.Combine(Folder, path.Replace('\\', '/')), LargestFile, where);
    }

    /// <summary>
    /// Makes a file part of the study's identity without shipping it. False, with the reason reported, if it cannot be
    /// read.
    /// </summary>
    public bool Fingerprint(Field path)
    {
        if (Folder is null || path.Text() is not { } name)
            return Folder is null;
        byte[]? content = path.Diagnostics.Catch(() => ReadFile(Path.Combine(Folder, name), LargestFile, path.Where));
        if (content is not null)
            files[$"sha256:{name}"] = SHA256.HashData(content);
        return content is not null;
    }

    /// <summary>
    /// Works something out once and ships it with the study, because it is slow or its last bits depend on the machine.
    /// </summary>
    public string Derive(string key, Func<string> compute) =>
        derived.TryGetValue(key, out string? known) ? known : derived[key] = compute();
}
