using System.Text.Json;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Documents.Writing;

namespace WaterSim.Studies.Results;

/// <summary>A folder that holds one study's progress and results. One run at a time may lock it.</summary>
internal sealed class ResultFolder(string location) : IDisposable
{
    public const string Result = "result.json";
    public const string Run = "run.json";
    public const string Series = "series.csv";
    public const string Alternatives = "alternatives.csv";
    public const string Report = "report.html";

    private const string StateFolder = ".watersim";
    private const int MaxDocumentBytes = int.MaxValue / 2;

    // How each system says that another process has a file locked.
    private const int LockedOnLinux = 11;
    private const int LockedOnMacOS = 35;
    private const int LockedOnWindows = unchecked((int)0x80070020);

    private static readonly string[] UsualFiles = [Result, Run, Series, Alternatives, Report];
    private static readonly string[] DatabaseSuffixes = ["", "-wal", "-shm"];

    private FileStream? lockFile;

    public string Location => location;

    public string Database => Path.Combine(location, StateFolder, "state.db");

    /// <summary>Whether every file is there.</summary>
    public bool IsComplete => UsualFiles.All(name => File.Exists(PathOf(name)));

    /// <summary>What <c>run.json</c> says. It is written last, so null means that no study has finished here.</summary>
    public RunRecord? FinishedRun => new Diagnostics().Catch(() => Read<RunRecord>(PathOf(Run)));

    /// <summary>The identity of the study here; empty for results of unknown origin; null if there are none.</summary>
    public string? Study
    {
        get
        {
            if (File.Exists(IdentityFile))
                return File.ReadAllText(IdentityFile).Trim();
            if (UsualFiles.Any(name => File.Exists(PathOf(name))))
                return FinishedRun?.Study ?? "";
            return null;
        }
    }

    private string IdentityFile => Path.Combine(location, StateFolder, "study");

    /// <summary>Reads one of a folder's JSON documents.</summary>
    /// <exception cref="InputException">It is missing, damaged or of a later format.</exception>
    public static T Read<T>(string path)
    {
        byte[] json = InputFile.Read(path, MaxDocumentBytes);
        try
        {
            using var document = JsonDocument.Parse(json);
            int format = document.RootElement.TryGetProperty("format", out var stated) ? stated.GetInt32() : 0;
            if (format > StudyResult.CurrentFormat)
            {
                throw new InputException(
                    new Location(path),
                    $"This has format {format}, written by a later WaterSim.",
                    "Upgrade WaterSim. Nothing has been changed."
                );
            }

            return document.Deserialize<T>(ResultJson.Options) ?? throw new JsonException("It is empty.");
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException)
        {
            int line = exception is JsonException { LineNumber: { } fromZero } ? (int)fromZero + 1 : 0;
            throw new InputException(
                new Location(path, line),
                $"This is not as WaterSim wrote it. {exception.Message}",
                "Delete it, and run the study again to restore it."
            );
        }
    }

    public string PathOf(string name) => Path.Combine(location, name);

    /// <summary>False if another run has the folder. The system releases the lock however the process dies.</summary>
    public bool TryLock()
    {
        string folder = Directory.CreateDirectory(Path.Combine(location, StateFolder)).FullName;
        string path = Path.Combine(folder, "lock");
        try
        {
            lockFile = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return true;
        }
        catch (IOException exception) when (exception.HResult is LockedOnLinux or LockedOnMacOS or LockedOnWindows)
        {
            return false;
        }
    }

    /// <summary>Gives the folder to a study, and clears it of any other.</summary>
    public void AssignTo(string study)
    {
        bool isNew = Study != study;
        if (isNew)
            Clear();
        if (isNew || !File.Exists(IdentityFile))
            AtomicFile.Write(IdentityFile, study + "\n");
    }

    /// <summary>Removes what WaterSim wrote here, and nothing else.</summary>
    public void Clear()
    {
        // A name with a path in it is not one that WaterSim wrote.
        var tables = (FinishedRun?.Tables ?? []).Where(table => table == Path.GetFileName(table));
        foreach (string name in UsualFiles.Concat(tables))
            File.Delete(PathOf(name));
        foreach (string suffix in DatabaseSuffixes)
            File.Delete(Database + suffix);
    }

    public void Dispose() => lockFile?.Dispose();
}
