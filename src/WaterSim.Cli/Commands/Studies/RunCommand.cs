using System.CommandLine;
using WaterSim.Cli.Commands.Clusters;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Studies.Reporting;

namespace WaterSim.Cli.Commands.Studies;

/// <summary><c>run</c>: answers a study's question, on a silo in this process or on a cluster.</summary>
internal sealed class RunCommand : CommandWithExample
{
    private readonly StudyArguments study;
    private readonly ResultOptions output;
    private readonly ClusterOptions cluster;
    private readonly Option<long?> threads = CommonOptions.Threads();
    private readonly Option<string?> telemetry = new("--telemetry")
    {
        Description =
            "Sends OpenTelemetry traces and metrics to standard error, or by OTLP to OTEL_EXPORTER_OTLP_ENDPOINT.",
        HelpName = "console|otlp",
    };
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "With --cluster: returns once the study is stored, and leaves it running.",
    };

    public RunCommand()
        : base(
            "run",
            "Answers a study's question. The same command resumes an interrupted run.",
            "watersim run nile/nile.yaml",
            "watersim run nile/nile.yaml --set select.probability=0.99 --out surer"
        )
    {
        study = new StudyArguments(this);
        output = new ResultOptions(this);
        AddOptions(threads, telemetry);
        cluster = new ClusterOptions(this);
        AddOptions(detach);
        SetAction(RunAsync);
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool detaches = parsed.GetValue(detach);
        if (cluster.IsGiven(parsed))
            return detaches ? LeaveOnClusterAsync(parsed, cancellation) : RunOnClusterAsync(parsed, cancellation);
        if (detaches)
        {
            throw new InputException(
                null,
                "--detach needs a cluster to leave the study on.",
                "Add --cluster HOST:PORT."
            );
        }

        return RunHereAsync(parsed, cancellation);
    }

    private async Task RunHereAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = new WorkerSettings(Registry.Catalogue, parsed.GetThreads(threads));
        var exporters = Exporters.Parse(parsed.GetValue(telemetry), new Location("--telemetry"));
        var writer = output.Read(parsed);

        // The silo takes longest to start, so it starts while the study is read.
        Screen.DivertLibraries();
        var starting = Task.Run(() => EmbeddedSilo.StartAsync(settings, exporters), cancellation);
        var plan = study.Load(parsed);
        Screen.Report(plan.Warnings);

        using var folder = writer.TakeFolder(plan.Bundle.FileName, plan.Identity, cancellation);
        if (writer.TryShowFinished(folder, plan))
            return;

        JitWarmup.Start(new ResultFiles(Registry.Catalogue).WarmUp);
        using var silo = await starting;
        var client = silo.Open(plan, folder.Database, discard: writer.Overwrite ? folder.Clear : null);
        try
        {
            await client.SubmitAsync(plan, cancellation);
            bool allowLive = exporters == Exporter.None;
            var status = await ProgressDisplay.FollowAsync(client, plan.Id, allowLive, cancellation);
            await writer.WriteAsync(folder, client, status, plan.Bundle, plan, cancellation);
        }
        catch (OperationCanceledException)
        {
            await client.CancelAsync(plan.Id, CancellationToken.None);
            Screen.Note("Interrupted. Progress is saved, and the same command resumes it.");
            throw;
        }
    }

    private async Task RunOnClusterAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = study.Load(parsed);
        var writer = output.Read(parsed);
        Screen.Report(plan.Warnings);

        // A result of this release is fetched again, but that of an earlier one must not be lost.
        using var folder = writer.TakeFolder(plan.Bundle.FileName, plan.Identity, cancellation);
        if (folder.Study != plan.Id && writer.TryShowFinished(folder, plan))
            return;

        await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
        var client = connection.Studies;
        await client.SubmitAsync(plan, cancellation);
        Screen.Note($"Study {plan.Id} is stored on the cluster. Interrupting leaves it running there.");
        var status = await ProgressDisplay.FollowAsync(client, plan.Id, allowLive: true, cancellation);
        await writer.WriteAsync(folder, client, status, plan.Bundle, plan, cancellation);
    }

    private async Task LeaveOnClusterAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = study.Load(parsed);
        Screen.Report(plan.Warnings);

        await using var connection = await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation);
        await connection.Studies.SubmitAsync(plan, cancellation);
        var status = await connection.Studies.StatusAsync(plan.Id, cancellation);
        output.Read(parsed).ShowSubmitted(status);
    }
}
