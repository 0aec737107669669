using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Rendering;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Cli.Terminal;

/// <summary>Follows a running study on standard error: a live panel on a terminal, and plain lines otherwise.</summary>
internal sealed class ProgressDisplay
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(250),
        LineEvery = TimeSpan.FromSeconds(5),
        LeastBetweenLines = TimeSpan.FromSeconds(1);

    private string? notice,
        stage;
    private long lastLine = Stopwatch.GetTimestamp();
    private bool saidResumed;

    /// <param name="allowLive">False when something else writes to the terminal too.</param>
    public static async Task<StudyStatus> FollowAsync(
        StudyClient client,
        string study,
        bool allowLive,
        CancellationToken cancellation
    )
    {
        var display = new ProgressDisplay();
        client.OnOutage = cause => Screen.Note(Outage(cause));

        // A study that ends at once never loads the live display.
        var status = await client.StatusAsync(study, Refresh, cancellation);
        display.Announce(status, Screen.Warning, Screen.Note);
        if (status.State != StudyState.Running)
            return status;
        return allowLive && Screen.IsInteractive && !Screen.Quiet
            ? await display.LiveAsync(client, status, cancellation)
            : await client.WatchAsync(study, Refresh, display.WriteLine, cancellation);
    }

    private Task<StudyStatus> LiveAsync(StudyClient client, StudyStatus first, CancellationToken cancellation)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Ansi = AnsiSupport.Yes }
        );
        return console
            .Live(Panel(first))
            .AutoClear(true)
            .StartAsync(live =>
            {
                client.OnOutage = cause => console.WriteLine(Outage(cause));
                return client.WatchAsync(first.Id, Refresh, Show, cancellation);

                void Show(StudyStatus status)
                {
                    Announce(status, text => console.WriteLine($"warning: {text}"), text => console.WriteLine(text));
                    live.UpdateTarget(Panel(status));
                }
            });
    }

    private void Announce(StudyStatus status, Action<string> warn, Action<string> note)
    {
        if (status.Resumed && !saidResumed)
            note("Resuming from the last checkpoint.");
        if (status.Notice is { } text && text != notice)
            warn(Diagnostic.Printable(notice = text));
        saidResumed |= status.Resumed;
    }

    private void WriteLine(StudyStatus status)
    {
        Announce(status, Screen.Warning, Screen.Note);
        if (
            status.Stage is null
            || Stopwatch.GetElapsedTime(lastLine) < (status.Stage == stage ? LineEvery : LeastBetweenLines)
        )
            return;
        (stage, lastLine) = (status.Stage, Stopwatch.GetTimestamp());
        Screen.Note($"{status.Stage}: {Math.Floor(100 * status.Progress)}%, {Details(status)}");
    }

    private static string Outage(string? cause) =>
        cause is null
            ? "The cluster answers again."
            : "The cluster is not answering. The study is safe, and this will keep trying.";

    private static Rows Panel(StudyStatus status)
    {
        const int Width = 30;
        int filled = (int)(Width * Math.Clamp(status.Progress, 0, 1));
        var bar = new Paragraph()
            .Append($"{status.Stage ?? "starting"} ", new Style(decoration: Decoration.Bold))
            .Append(new string('━', filled), new Style(Color.DeepSkyBlue2))
            .Append(new string('─', Width - filled), new Style(Color.Grey))
            .Append($" {Math.Floor(100 * status.Progress)}%");
        var leaders = status
            .Leaders.Take(3)
            .Select(leader =>
                (IRenderable)
                    new Text(
                        $"  {Diagnostic.Printable(leader.Name)}: {EstimateText.Text(new Estimate(leader.Mean, leader.HalfWidth))}"
                    )
            );
        return new Rows([bar, new Text(Details(status)), .. leaders]);
    }

    public static string Details(StudyStatus status)
    {
        string?[] parts =
        [
            status.ReplicationsPlanned > status.ReplicationsDone
                ? $"{status.ReplicationsDone:N0} of {status.ReplicationsPlanned:N0} replications"
                : null,
            status.Year is { } year ? $"year {year}" : null,
            status.Objective is { } objective ? $"objective about {Figures.Number(objective)}" : null,
            status.StepsPerSecond >= 1e6
                ? $"{status.StepsPerSecond / 1e6:0.#} million steps a second"
                : $"{status.StepsPerSecond:N0} steps a second",
            status.SecondsLeft is { } left ? $"{Figures.Duration(left)} left" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
