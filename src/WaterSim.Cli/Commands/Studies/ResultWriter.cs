using System.Diagnostics;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>Takes a study's answer to its folder and to the screen.</summary>
/// <param name="Folder">The one that the user named; null for the default.</param>
internal sealed record ResultWriter(string? Folder, bool Overwrite, bool Json)
{
    private const int MaxRows = 10;

    private readonly long start = Stopwatch.GetTimestamp();

    /// <summary>Chooses and locks the folder.</summary>
    /// <param name="file">The study's, after which the default folder is named.</param>
    public ResultFolder TakeFolder(string file, StudyIdentity study, CancellationToken cancellation)
    {
        var chooser = new ResultFolderChooser(study, Overwrite, Screen.Note);
        if (Folder is not null)
            return chooser.Named(Folder, cancellation);

        string name = Path.GetFileNameWithoutExtension(StudyBundle.LeafOf(file));
        return chooser.ByDefault(name.Trim('.').Length > 0 ? name : "study", cancellation);
    }

    /// <summary>Shows the answer that a folder holds already. False if it holds none.</summary>
    public bool TryShowFinished(ResultFolder folder, Plan plan)
    {
        bool isFromEarlierRelease = folder.Study != plan.Id;
        if (!folder.IsComplete && !isFromEarlierRelease)
            return false;

        var result = ResultFolder.Read<StudyResult>(folder.PathOf(ResultFolder.Result));
        if (isFromEarlierRelease)
        {
            Screen.Warning(
                $"This is the answer of WaterSim {folder.FinishedRun?.Version}. "
                    + $"Add --overwrite to work it out with {Release.Version}."
            );
        }
        else
        {
            Screen.Note("This study has been answered already. Add --overwrite to work it out again.");
        }

        Show(folder, result, plan);
        return true;
    }

    /// <param name="plan">
    /// Null if the model cannot be built on this machine; then <c>series.csv</c> has no rows.
    /// </param>
    public async Task WriteAsync(
        ResultFolder folder,
        StudyClient client,
        StudyStatus status,
        StudyBundle bundle,
        Plan? plan,
        CancellationToken cancellation
    )
    {
        StudyOutcome.RequireDone(status);
        var answer = await client.AnswerAsync(status.Id, cancellation);
        var files = new ResultFiles(Registry.Catalogue);
        var result = files.Write(folder.Location, plan, answer.Result, answer.Traces, RunSoFar, cancellation);
        Show(folder, result, plan);

        RunRecord RunSoFar() => answer.Record(status, bundle, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    public void ShowSubmitted(StudyStatus status)
    {
        Screen.Answer(status, Json, _ => Screen.Line(status.Id));
        Screen.Note(
            "The study is stored on the cluster. "
                + "Follow it with \"watersim studies watch\", and get its results with \"watersim studies fetch\"."
        );
    }

    private void Show(ResultFolder folder, StudyResult result, Plan? plan)
    {
        // Those found by the check were shown, with their lines, before the run.
        var shown = plan?.Warnings ?? [];
        foreach (string warning in result.Warnings)
        {
            if (!shown.Any(earlier => warning.StartsWith(earlier.Message, StringComparison.Ordinal)))
                Screen.Warning(warning);
        }

        if (Json)
        {
            Screen.Output.Write(File.ReadAllText(folder.PathOf(ResultFolder.Result)));
            return;
        }

        Screen.Line(result.Summary);
        if (!Screen.Quiet)
            ShowDetails(folder, result);
    }

    private static void ShowDetails(ResultFolder folder, StudyResult result)
    {
        if (result.Alternatives.Count > 0)
        {
            var table = AlternativesTable.Leading(result, Registry.Catalogue.QuestionSection(result), MaxRows);
            Screen.Line();
            Screen.Table(table.Columns, table.Rows);
            Screen.Line($"  {table.Caption}");
        }

        Screen.Line();
        Screen.Line($"Report: {folder.PathOf(ResultFolder.Report)}");
    }
}
