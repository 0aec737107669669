using System.CommandLine;
using WaterSim.Cli.Commands.Studies;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Clusters;

/// <summary><c>studies</c>: lists, follows, stops, fetches and deletes the studies on a cluster.</summary>
internal sealed class StudiesCommand : CommandWithExample
{
    private const string ListExample = "watersim studies list --cluster localhost:30000";

    private readonly Argument<string> id = new("id")
    {
        Description = "The study's identity, or enough of its start to tell it from the others.",
    };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly ClusterOptions cluster;
    private readonly ResultOptions output;

    public StudiesCommand()
        : base("studies", "Manages the studies on a cluster.", ListExample)
    {
        cluster = new ClusterOptions(this, recursive: true);

        var list = new CommandWithExample("list", "Lists the studies, oldest first.", ListExample);
        list.SetAction(ListAsync);
        var status = OnOneStudy("status", "Says where a study stands.", StatusAsync);
        var watch = OnOneStudy("watch", "Follows a study until it ends. Interrupting leaves it running.", WatchAsync);
        var cancel = OnOneStudy(
            "cancel",
            "Stops a study and keeps its progress, so that running it again resumes it.",
            CancelAsync
        );
        var fetch = OnOneStudy("fetch", "Writes a finished study's result folder.", FetchAsync);
        var delete = OnOneStudy(
            "delete",
            "Stops a study and removes it, with its result, from the cluster.",
            DeleteAsync
        );

        output = new ResultOptions(fetch);
        foreach (var command in new[] { list, status, watch, cancel })
            command.Options.Add(json);
        foreach (var command in new[] { list, status, watch, cancel, fetch, delete })
            Subcommands.Add(command);
    }

    private delegate Task StudyAction(
        StudyClient client,
        string study,
        ParseResult parsed,
        CancellationToken cancellation
    );

    private Command OnOneStudy(string name, string description, StudyAction act)
    {
        var command = new CommandWithExample(
            name,
            description,
            $"watersim studies {name} 3fa9 --cluster localhost:30000"
        );
        command.Arguments.Add(id);
        command.SetAction(RunAsync);
        return command;

        async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
        {
            await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
            string study = await connection.Studies.FindAsync(parsed.GetRequiredValue(id), cancellation);
            await act(connection.Studies, study, parsed, cancellation);
        }
    }

    private async Task ListAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
        var studies = await connection.Studies.ListAsync(cancellation);
        Screen.Answer(studies, parsed.GetValue(json), ShowList);
    }

    private async Task StatusAsync(StudyClient client, string study, ParseResult parsed, CancellationToken cancellation)
    {
        var status = await client.StatusAsync(study, cancellation);
        Screen.Answer(status, parsed.GetValue(json), Show);
    }

    private async Task WatchAsync(StudyClient client, string study, ParseResult parsed, CancellationToken cancellation)
    {
        var status = await ProgressDisplay.FollowAsync(client, study, allowLive: true, cancellation);
        StudyOutcome.RequireDone(status);
        Screen.Answer(status, parsed.GetValue(json), Show);
    }

    private async Task CancelAsync(StudyClient client, string study, ParseResult parsed, CancellationToken cancellation)
    {
        await client.CancelAsync(study, cancellation);
        await StatusAsync(client, study, parsed, cancellation);
    }

    private async Task FetchAsync(StudyClient client, string study, ParseResult parsed, CancellationToken cancellation)
    {
        var writer = output.Read(parsed);
        var status = await client.StatusAsync(study, cancellation);
        StudyOutcome.RequireDone(status);
        var bundle = await client.BundleAsync(study, cancellation);
        using var folder = writer.TakeFolder(bundle.FileName, new StudyIdentity(study, EarlierIds: []), cancellation);

        // A program or plugin is not here to be built, and has no series to show anyway.
        var plan = new Diagnostics().Catch(() => Registry.Reader.Unpack(bundle));
        await writer.WriteAsync(folder, client, status, bundle, plan, cancellation);
    }

    private static async Task DeleteAsync(
        StudyClient client,
        string study,
        ParseResult parsed,
        CancellationToken cancellation
    )
    {
        await client.DeleteAsync(study, cancellation);
        Screen.Line($"Deleted {study}.");
    }

    private static void ShowList(IReadOnlyList<StudyStatus> studies)
    {
        var rows = studies.Select(study => new[] { study.Id, StateOf(study), study.Question ?? "", study.Title });
        if (studies.Count == 0)
            Screen.Line("The cluster has no studies.");
        else
            Screen.Table(["id", "state", "question", "title"], rows, textColumns: 4);
    }

    private static void Show(StudyStatus status)
    {
        Screen.Line($"{status.Id} {StateOf(status)}: {status.Title}");
        if (status.State == StudyState.Running)
            Screen.Line($"{ProgressText.Stage(status)}: {ProgressText.Details(status)}");
        if (status.Notice is not null)
            Screen.Line(status.Notice);
        if (status.Summary is not null)
            Screen.Line(status.Summary);
        Screen.Report(status.Failure?.Diagnostics ?? []);
    }

    private static string StateOf(StudyStatus status) =>
        status.State == StudyState.Running
            ? $"running, {ProgressText.Percent(status)}"
            : status.State.ToString().ToLowerInvariant();
}
