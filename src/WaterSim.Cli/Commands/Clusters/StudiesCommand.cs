using System.CommandLine;
using WaterSim.Cli.Commands.Studies;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Clusters;

internal sealed class StudiesCommand : ICommandDefinition
{
    private delegate Task StudyAction(
        StudyClient client,
        string study,
        ParseResult parsed,
        CancellationToken cancellation
    );

    public Command Create()
    {
        var command = new CommandWithExample(
            "studies",
            "Manages the studies on a cluster.",
            "watersim studies list --cluster localhost:30000"
        );
        var cluster = new ClusterOptions(command, recursive: true);
        var json = CommonOptions.Json();

        var list = new CommandWithExample(
            "list",
            "Lists the studies, oldest first.",
            "watersim studies list --cluster localhost:30000"
        )
        {
            json,
        };
        list.SetAction(
            async (parsed, cancellation) =>
            {
                await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
                ShowList(await connection.Studies.ListAsync(cancellation), parsed.GetValue(json));
            }
        );
        command.Subcommands.Add(list);

        Add("status", "Says where a study stands.", async (client, study, parsed, cancellation) =>
            Show(await client.StatusAsync(study, cancellation), parsed.GetValue(json))
        )
            .Options.Add(json);
        Add(
            "watch",
            "Follows a study until it ends. Interrupting leaves it running.",
            async (client, study, parsed, cancellation) =>
            {
                var status = await ProgressDisplay.FollowAsync(client, study, allowLive: true, cancellation);
                StudyOutcome.RequireDone(status);
                Show(status, parsed.GetValue(json));
            }
        )
            .Options.Add(json);
        Add(
            "cancel",
            "Stops a study and keeps its progress, so that running it again resumes it.",
            async (client, study, parsed, cancellation) =>
            {
                await client.CancelAsync(study, cancellation);
                Show(await client.StatusAsync(study, cancellation), parsed.GetValue(json));
            }
        )
            .Options.Add(json);

        ResultOptions output = null!;
        output = new ResultOptions(
            Add("fetch", "Writes a finished study's result folder.", (client, study, parsed, cancellation) =>
                FetchAsync(client, study, output.Read(parsed), cancellation)
            )
        );
        Add(
            "delete",
            "Stops a study and removes it, with its result, from the cluster.",
            async (client, study, _, cancellation) =>
            {
                await client.DeleteAsync(study, cancellation);
                Screen.Line($"Deleted {study}.");
            }
        );
        return command;

        Command Add(string name, string description, StudyAction act)
        {
            var id = new Argument<string>("id")
            {
                Description = "The study's identity, or enough of its start to tell it from the others.",
            };
            var subcommand = new CommandWithExample(
                name,
                description,
                $"watersim studies {name} 3fa9 --cluster localhost:30000"
            )
            {
                id,
            };
            subcommand.SetAction(
                async (parsed, cancellation) =>
                {
                    await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
                    await act(
                        connection.Studies,
                        await connection.Studies.FindAsync(parsed.GetRequiredValue(id), cancellation),
                        parsed,
                        cancellation
                    );
                }
            );
            command.Subcommands.Add(subcommand);
            return subcommand;
        }
    }

    private static async Task FetchAsync(
        StudyClient client,
        string study,
        ResultWriter output,
        CancellationToken cancellation
    )
    {
        var status = await client.StatusAsync(study, cancellation);
        StudyOutcome.RequireDone(status);
        var bundle = await client.BundleAsync(study, cancellation);
        using var folder = output.Claim(bundle.FileName, new StudyIdentity(study, EarlierIds: []), cancellation);

        // A program or plugin is not here to be built, and has no series to show anyway.
        await output.WriteAsync(
            folder,
            client,
            status,
            bundle,
            new Diagnostics().Catch(() => Registry.Reader.Unpack(bundle)),
            cancellation
        );
    }

    private static void ShowList(IReadOnlyList<StudyStatus> studies, bool json)
    {
        if (json)
            Screen.Json(studies);
        else if (studies.Count == 0)
            Screen.Line("The cluster has no studies.");
        else
            Screen.Table(
                ["id", "state", "question", "title"],
                studies.Select(s => (IReadOnlyList<string>)[s.Id, State(s), s.Question ?? "", s.Title]),
                textColumns: 4
            );
    }

    private static void Show(StudyStatus status, bool json)
    {
        if (json)
        {
            Screen.Json(status);
            return;
        }

        Screen.Line($"{status.Id} {State(status)}: {status.Title}");
        if (status.State == StudyState.Running)
            Screen.Line($"{status.Stage ?? "starting"}: {ProgressDisplay.Details(status)}");
        foreach (string line in new[] { status.Notice, status.Summary }.OfType<string>())
            Screen.Line(line);
        Screen.Report(status.Failure?.Diagnostics ?? []);
    }

    private static string State(StudyStatus status) =>
        status.State == StudyState.Running
            ? $"running, {Math.Floor(100 * status.Progress)}%"
            : status.State.ToString().ToLowerInvariant();
}
