using System.Text.Json;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Documents.Writing;

namespace WaterSim.Studies.Results;

/// <summary>A folder that holds one study's progress and results, locked for one run at a time.</summary>
internal sealed class ResultFolder : IDisposable
{
    public const string Result = "result.json",
        Run = "run.json",
        Series = "series.csv",
        Alternatives = "alternatives.csv",
        Report = "report.html";

    private const string StateFolder = ".watersim";
    private static readonly string[] Usual = [Result, Run, Series, Alternatives, Report];

    private readonly FileStream padlock;

    private ResultFolder(string path, FileStream padlock) => (Path, this.padlock) = (path, padlock);

    public string Path { get; }

    public string Database => System.IO.Path.Combine(Path, StateFolder, "state.db");

    /// <summary>Whether every file is there. <c>run.json</c> is written last.</summary>
    public bool IsComplete => Usual.All(name => File.Exists(PathOf(name)));

    /// <summary>
    /// Takes the folder given, or else the first of <c>results/NAME</c>, <c>results/NAME-2</c>, ... that holds this
    /// study or nothing.
    /// </summary>
    /// <param name="overwrite">Whether to clear the given folder of a finished result or another study.</param>
    /// <param name="onWait">Called if another run of the same study has the folder.</param>
    public static ResultFolder Claim(
        string? given,
        string name,
        string study,
        bool overwrite,
        Action<string> onWait,
        CancellationToken cancellation
    )
    {
        try
        {
            foreach (string path in given is null ? Candidates(name, study) : [given])
            {
                if (
                    TryClaim(path, study, mayReplace: overwrite && given is not null, onWait, cancellation)
                    is not { } folder
                )
                    continue;
                if (overwrite && folder.IsComplete)
                    folder.Clear();
                return folder;
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new Location(given ?? "results"),
                $"Results cannot be written here: {exception.Message}",
                "Choose another folder with --out."
            );
        }

        throw new InputException(
            new Location(given!),
            "This folder holds another study: its file, a record, a setting, the seed or the release differs.",
            "Choose another folder, or add --overwrite to replace what is there."
        );
    }

    /// <summary>Reads one of a folder's JSON documents.</summary>
    /// <exception cref="InputException">It is missing, damaged or of a later format.</exception>
    public static T Read<T>(string path)
    {
        byte[] json = InputFile.Read(path, int.MaxValue >> 1);
        try
        {
            using var document = JsonDocument.Parse(json);
            if (
                document.RootElement.TryGetProperty("format", out var format)
                && format.GetInt32() > StudyResult.CurrentFormat
            )
                throw new InputException(
                    new Location(path),
                    $"This has format {format}, written by a later WaterSim.",
                    "Upgrade WaterSim. Nothing has been changed."
                );
            return document.Deserialize<T>(ResultJson.Options) ?? throw new JsonException("It is empty.");
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException)
        {
            int line = (int)((exception as JsonException)?.LineNumber ?? -1) + 1;
            throw new InputException(
                new Location(path, line),
                $"This is not as WaterSim wrote it. {exception.Message}",
                "Delete it, and run the study again to restore it."
            );
        }
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Removes what WaterSim wrote here, and nothing else.</summary>
    public void Clear()
    {
        var tables = TryReadRun(Path)?.Tables ?? [];
        foreach (string name in Usual.Concat(tables.Where(table => table == System.IO.Path.GetFileName(table))))
            File.Delete(PathOf(name));
        foreach (string suffix in new[] { "", "-wal", "-shm" })
            File.Delete(Database + suffix);
    }

    public void Dispose() => padlock.Dispose();

    private static IEnumerable<string> Candidates(string name, string study)
    {
        var existing = Directory.Exists("results")
            ? Directory.GetDirectories("results").Order(StringComparer.Ordinal).ToList()
            : [];
        var held = existing.Where(path =>
            System.IO.Path.GetFileName(path).StartsWith(name, StringComparison.Ordinal) && Holder(path) == study
        );
        return held.Concat(
            Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(n => System.IO.Path.Combine("results", n == 1 ? name : $"{name}-{n}"))
        );
    }

    private static ResultFolder? TryClaim(
        string path,
        string study,
        bool mayReplace,
        Action<string> onWait,
        CancellationToken cancellation
    )
    {
        for (bool isWaiting = false; ; isWaiting = true)
        {
            string? holder = Holder(path);
            if (holder is not null && holder != study && !mayReplace)
                return null;
            if (TryLock(path) is { } padlock)
                return Occupy(new ResultFolder(path, padlock), study, mayReplace);
            if (holder is not null && holder != study)
                throw new InputException(
                    new Location(path),
                    "Another study is running in this folder now.",
                    "Wait for it, or choose another folder."
                );
            if (!isWaiting)
                onWait(path);
            cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(100));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    // Asked again under the lock, since another run may have come between.
    private static ResultFolder? Occupy(ResultFolder folder, string study, bool mayReplace)
    {
        string? holder = Holder(folder.Path);
        if (holder is not null && holder != study && !mayReplace)
        {
            folder.Dispose();
            return null;
        }

        if (holder != study)
            folder.Clear();
        if (!File.Exists(MarkOf(folder.Path)) || holder != study)
            AtomicFile.Write(MarkOf(folder.Path), study + "\n");
        return folder;
    }

    /// <summary>
    /// The identity of the study in a folder; empty if it holds results of unknown origin; null if it holds none.
    /// </summary>
    private static string? Holder(string path) =>
        File.Exists(MarkOf(path)) ? File.ReadAllText(MarkOf(path)).Trim()
        : Usual.Any(name => File.Exists(System.IO.Path.Combine(path, name))) ? TryReadRun(path)?.Study ?? ""
        : null;

    private static string MarkOf(string path) => System.IO.Path.Combine(path, StateFolder, "study");

    private static RunRecord? TryReadRun(string path) =>
        new Diagnostics().Catch(() => Read<RunRecord>(System.IO.Path.Combine(path, Run)));

    // The system releases the lock when the process dies, however it dies.
    private static FileStream? TryLock(string path)
    {
        string file = System.IO.Path.Combine(
            Directory.CreateDirectory(System.IO.Path.Combine(path, StateFolder)).FullName,
            "lock"
        );
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (exception.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and macOS; a sharing violation on Windows.
            return null;
        }
    }
}
