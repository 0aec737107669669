using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary>Finds and locks the folder for a study's results, so that no finished result is lost unasked.</summary>
/// <param name="overwrite">
/// Whether to clear a finished result, or another study in a folder that the user named.
/// </param>
/// <param name="tell">Passes a remark to the user.</param>
internal sealed class ResultFolderChooser(StudyIdentity study, bool overwrite, Action<string> tell)
{
    private const string DefaultParent = "results";

    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(100);

    /// <summary>Takes the folder that the user named. It may hold an earlier release's result of this study.</summary>
    public ResultFolder Named(string path, CancellationToken cancellation)
    {
        if (ReportingFaults(path, () => TryTake(new ResultFolder(path), IsAllowed, cancellation)) is { } folder)
            return folder;

        throw new InputException(
            new Location(path),
            "This folder holds another study: its file, a record, a setting, the seed or the release differs.",
            "Choose another folder, or add --overwrite to replace what is there."
        );
    }

    /// <summary>
    /// Takes the first of <c>results/NAME</c>, <c>results/NAME-2</c>, ... that holds this study, or else the first that
    /// is free.
    /// </summary>
    public ResultFolder ByDefault(string name, CancellationToken cancellation)
    {
        return ReportingFaults(DefaultParent, TakeFirst);

        ResultFolder TakeFirst()
        {
            var taken = Candidates(name).Select(folder => TryTake(folder, IsFreeOrOurs, cancellation));
            return taken.OfType<ResultFolder>().First();
        }
    }

    private static T ReportingFaults<T>(string path, Func<T> choose)
    {
        try
        {
            return choose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new Location(path),
                $"Results cannot be written here: {exception.Message}",
                "Choose another folder with --out."
            );
        }
    }

    private bool IsFromEarlierRelease(ResultFolder folder) => study.EarlierIds.Contains(folder.Study);

    private bool IsOurs(ResultFolder folder) =>
        folder.Study == study.Id || (IsFromEarlierRelease(folder) && folder.FinishedRun is null);

    private bool IsFreeOrOurs(ResultFolder folder) => folder.Study is null || IsOurs(folder);

    private bool IsAllowed(ResultFolder folder) => overwrite || IsFreeOrOurs(folder) || IsFromEarlierRelease(folder);

    private IEnumerable<ResultFolder> Candidates(string name)
    {
        string[] existing = Directory.Exists(DefaultParent) ? Directory.GetDirectories(DefaultParent) : [];
        var ours = existing
            .Where(path => Path.GetFileName(path).StartsWith(name, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(path => new ResultFolder(path))
            .Where(IsOurs);
        var numbered = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? name : $"{name}-{number}")
            .Select(leaf => new ResultFolder(Path.Combine(DefaultParent, leaf)));
        return ours.Concat(numbered);
    }

    private ResultFolder? TryTake(
        ResultFolder folder,
        Func<ResultFolder, bool> isSuitable,
        CancellationToken cancellation
    )
    {
        LockWhileSuitable(folder, isSuitable, cancellation);

        // Asked again under the lock, since another run may have come between.
        if (!isSuitable(folder))
        {
            folder.Dispose();
            return null;
        }

        Prepare(folder);
        return folder;
    }

    private void LockWhileSuitable(
        ResultFolder folder,
        Func<ResultFolder, bool> isSuitable,
        CancellationToken cancellation
    )
    {
        bool hasWaited = false;
        while (isSuitable(folder) && !folder.TryLock())
        {
            if (folder.Study is { } running && running != study.Id)
            {
                throw new InputException(
                    new Location(folder.Location),
                    "Another study is running in this folder now.",
                    "Wait for it, or choose another folder."
                );
            }

            if (!hasWaited)
                tell($"Another run is using {folder.Location}. Waiting for it.");
            hasWaited = true;
            cancellation.WaitHandle.WaitOne(BetweenTries);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private void Prepare(ResultFolder folder)
    {
        if (IsFromEarlierRelease(folder) && !overwrite)
        {
            if (folder.FinishedRun is not null)
                return;
            tell("An earlier release began this study. It starts again, since releases do not mix their work.");
        }

        folder.AssignTo(study.Id);
        if (overwrite && folder.IsComplete)
            folder.Clear();
    }
}
