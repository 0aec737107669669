using System.CommandLine;
using WaterSim.Cli.Commands.Clusters;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Reporting;

namespace WaterSim.Cli.Commands.Studies;

internal sealed class RunCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new CommandWithExample(
            "run",
            "Answers a study's question. The same command resumes an interrupted run.",
            "watersim run nile/nile.yaml\nwatersim run nile/nile.yaml --set select.probability=0.99 --out surer"
        );
        var study = new StudyArguments(command);
        var output = new ResultOptions(command);
        var threads = CommonOptions.Threads();
        var telemetry = new Option<string?>("--telemetry")
        {
            Description =
                "Sends OpenTelemetry traces and metrics to standard error, or by OTLP to OTEL_EXPORTER_OTLP_ENDPOINT.",
            HelpName = "console|otlp",
        };
        var detach = new Option<bool>("--detach")
        {
            Description = "With --cluster: returns once the study is stored, and leaves it running.",
        };
        command.Options.Add(threads);
        command.Options.Add(telemetry);
        var cluster = new ClusterOptions(command);
        command.Options.Add(detach);

        command.SetAction(
            (parsed, cancellation) =>
            {
                if (cluster.IsGiven(parsed))
                    return OnClusterAsync(
                        study.Load(parsed),
                        cluster.Read(parsed),
                        output.Read(parsed),
                        parsed.GetValue(detach),
                        cancellation
                    );
                if (parsed.GetValue(detach))
                    throw new InputException(
                        null,
                        "--detach needs a cluster to leave the study on.",
                        "Add --cluster HOST:PORT."
                    );

                var settings = new WorkerSettings(
                    Registry.Catalogue,
                    (int)(parsed.GetValue(threads) ?? Environment.ProcessorCount)
                );
                var exporters = Exporters.Parse(parsed.GetValue(telemetry), new Location("--telemetry"));
                return HereAsync(() => study.Load(parsed), settings, exporters, output.Read(parsed), cancellation);
            }
        );
        return command;
    }

    private static async Task HereAsync(
        Func<Plan> load,
        WorkerSettings settings,
        Exporter exporters,
        ResultWriter output,
        CancellationToken cancellation
    )
    {
        // The silo takes longest to start, so it starts while the study is read.
        Screen.DivertLibraries();
        var starting = Task.Run(() => EmbeddedSilo.StartAsync(settings, exporters), cancellation);
        var plan = load();
        Screen.Report(plan.Warnings);

        using var folder = output.Claim(plan.Bundle.FileName, plan.Identity, cancellation);
        if (output.TryShowFinished(folder, plan))
            return;

        JitWarmup.Start(new ResultFiles(Registry.Catalogue).WarmUp);
        using var silo = await starting;
        var client = silo.Open(plan, folder.Database, output.Overwrite ? folder.Clear : null);
        try
        {
            await client.SubmitAsync(plan, cancellation);
            var status = await ProgressDisplay.FollowAsync(
                client,
                plan.Id,
                allowLive: exporters == Exporter.None,
                cancellation
            );
            await output.WriteAsync(folder, client, status, plan.Bundle, plan, cancellation);
        }
        catch (OperationCanceledException)
        {
            await client.CancelAsync(plan.Id, CancellationToken.None);
            Screen.Note("Interrupted. Progress is saved, and the same command resumes it.");
            throw;
        }
    }

    private static async Task OnClusterAsync(
        Plan plan,
        ClusterAddress address,
        ResultWriter output,
        bool detach,
        CancellationToken cancellation
    )
    {
        Screen.Report(plan.Warnings);
        using var folder = detach ? null : output.Claim(plan.Bundle.FileName, plan.Identity, cancellation);
        if (folder is not null && folder.Study != plan.Id && output.TryShowFinished(folder, plan))
            return;

        await using var connection = await ClusterConnection.OpenAsync(address, cancellation);
        await connection.Studies.SubmitAsync(plan, cancellation);
        if (folder is null)
        {
            output.ShowSubmitted(await connection.Studies.StatusAsync(plan.Id, cancellation));
            return;
        }

        Screen.Note($"Study {plan.Id} is stored on the cluster. Interrupting leaves it running there.");
        var status = await ProgressDisplay.FollowAsync(connection.Studies, plan.Id, allowLive: true, cancellation);
        await output.WriteAsync(folder, connection.Studies, status, plan.Bundle, plan, cancellation);
    }
}
