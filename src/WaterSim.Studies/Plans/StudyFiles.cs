using System.Security.Cryptography;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Studies.Plans;

/// <summary>
/// A study's only way to files. On the user's machine it reads and remembers them; on a silo it has only what was
/// remembered.
/// </summary>
internal sealed class StudyFiles
{
    private readonly Dictionary<string, byte[]> files;
    private readonly Dictionary<string, string> derived;

    public StudyFiles(string folder)
    {
        Folder = folder;
        files = [];
        derived = [];
    }

    public StudyFiles(StudyBundle bundle)
    {
        files = new(bundle.Files);
        derived = new(bundle.Derived);
    }

    /// <summary>The study's folder; null for a study that was submitted.</summary>
    public string? Folder { get; }

    public IReadOnlyDictionary<string, byte[]> Files => files;

    public IReadOnlyDictionary<string, string> Derived => derived;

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

        if (Folder is null)
        {
            throw new InputException(
                where,
                $"\"{path}\" did not come with the study, and a silo reads no files.",
                "Submit the study with \"watersim run\"."
            );
        }

        content = InputFile.Read(Path.Combine(Folder, path.Replace('\\', '/')), InputFile.MaxBytes, where);
        files[path] = content;
        return content;
    }

    /// <summary>
    /// Makes a file part of the study's identity without shipping it. False, with the reason reported, if it cannot be
    /// read.
    /// </summary>
    public bool Fingerprint(Field path)
    {
        if (Folder is null)
            return true;
        if (path.Text() is not { } name)
            return false;

        string fullPath = Path.Combine(Folder, name);
        byte[]? content = path.Diagnostics.Catch(() => InputFile.Read(fullPath, InputFile.MaxBytes, path.Where));
        if (content is null)
            return false;

        files[$"sha256:{name}"] = SHA256.HashData(content);
        return true;
    }

    /// <summary>
    /// Works something out once and ships it with the study, because it is slow or its last bits depend on the machine.
    /// </summary>
    public string Derive(string key, Func<string> compute)
    {
        if (!derived.ContainsKey(key))
            derived[key] = compute();
        return derived[key];
    }
}
